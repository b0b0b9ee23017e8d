//! The step rules of §5.5, in order of precedence, with the repairs as switches.

use super::Condition as When;
use super::schema::ContextShape as Ctx;
use super::schema::DiffShape as Ty;
use super::schema::TypeShape::{A, Source, Target};
use super::schema::{Action, BoundaryShape, Definition, Shape, TypeShape};
use super::{Repair, Rule, RuleSet};
use crate::Role::{self, Echo, Fall, Rise};

const T1: Shape = Shape::Term(0);
const T2: Shape = Shape::Term(1);

/// The rules for a down boundary. The first that applies is the one that fires.
pub(super) fn down_rules(set: RuleSet) -> Vec<Definition> {
    let mut rules = vec![identity_down()];
    if set.has(Repair::Absorb) {
        rules.push(
            propagate_down().when([When::TypeChanges, When::OnError]).added_by(Repair::Absorb),
        );
    }
    rules.extend([delete_app(), insert_abs(), delete_abs_down(), local_to_free(), free_to_local()]);
    rules.extend([neutral_error_down(set), interchange_1(), interchange_2()]);
    rules.extend([propagate_var_1(), propagate_var_2()]);
    let keeps_free = set.has(Repair::FreeNeutral).then_some(When::KeepsFreeVariable);
    rules.extend([propagate_down().when(keeps_free), fallthrough_error_down()]);
    waiting(rules, set)
}

/// The rules for an up boundary, likewise.
pub(super) fn up_rules(set: RuleSet) -> Vec<Definition> {
    let mut rules = vec![identity_up()];
    if set.has(Repair::Absorb) {
        rules.push(
            propagate_up().when([When::TypeChanges, When::ResolvesError]).added_by(Repair::Absorb),
        );
    }
    if !set.has(Repair::KeepAbs) {
        rules.push(delete_abs_up());
    }
    rules.extend([insert_app(set), displace_app(), neutral_error_up(set), propagate_up()]);
    rules.push(fallthrough_error_up());
    if set.has(Repair::FallthroughContext) {
        rules.push(fallthrough_context().added_by(Repair::FallthroughContext));
    }
    waiting(rules, set)
}

/// Under `wait`, every rule but Identity needs its boundary to be ready.
fn waiting(mut rules: Vec<Definition>, set: RuleSet) -> Vec<Definition> {
    let clauses = [
        (Repair::Wait1, When::InsideSettled),
        (Repair::Wait2, When::FunctionSettled),
        (Repair::Wait3, When::EchoUncovered),
    ];
    let conditions: Vec<When> = if set.has(Repair::Wait) {
        vec![When::Ready]
    } else {
        clauses.into_iter().filter_map(|(clause, when)| set.has(clause).then_some(when)).collect()
    };
    let is_identity = |rule: Rule| matches!(rule, Rule::IdentityDown | Rule::IdentityUp);
    for definition in rules.iter_mut().filter(|it| !is_identity(it.rule)) {
        definition.conditions.extend(&conditions);
    }
    rules
}

// Propagation rules.

fn propagate_down() -> Definition {
    Definition::new(Rule::PropagateDown, Action::PropagateDown)
}

fn propagate_up() -> Definition {
    Definition::new(Rule::PropagateUp, Action::PropagateUp)
}

/// `↓{x}[Δ, x : δ ⊢ id]  ⇝  ↑{x}[id ⊢ δ]`
fn propagate_var_1() -> Definition {
    let left = down(Ctx::Retypes, Ty::Id, Shape::Var(Source));
    rewrite(Rule::PropagateVar1, left, born(Echo, Ctx::Id, Ty::Any, Shape::Var(Target)))
}

/// `↓{x}[Δ, x : id ⊢ δ]  ⇝  ↑{x}[Δ, x : δ ⊢ id]`
fn propagate_var_2() -> Definition {
    let left = down(Ctx::Keeps, Ty::Any, Shape::Var(Source));
    rewrite(Rule::PropagateVar2, left, born(Rise, Ctx::Retypes, Ty::Id, Shape::Var(Target)))
}

// Alteration rules.

/// `↓{t}[Δ ⊢ +[A -> [δ]]]  ⇝  fun x : A => ↓{t}[+[Δ, x : A] ⊢ δ]`
fn insert_abs() -> Definition {
    let right = fun(born(Fall, Ctx::Adds, Ty::Any, T1));
    rewrite(Rule::InsertAbs, down(Ctx::Any, Ty::Plus, T1), right)
}

/// `↓{fun x : A => t}[Δ ⊢ -[A -> [δ]]]  ⇝  ↓{t}[-[Δ, x : A] ⊢ δ]`
fn delete_abs_down() -> Definition {
    let right = born(Fall, Ctx::Removes, Ty::Any, T1);
    rewrite(Rule::DeleteAbsDown, down(Ctx::Any, Ty::Minus, fun(T1)), right)
}

/// `fun x : A => ↑{t}[Δ, x : id ⊢ +[A -> [δ]]]  ⇝  ↑{↓{t}[-[Δ, x : A] ⊢ id]}[Δ ⊢ A -> δ]`
fn delete_abs_up() -> Definition {
    let right = up(Ctx::Any, Ty::Arrow, born(Fall, Ctx::Removes, Ty::Id, T1));
    rewrite(Rule::DeleteAbsUp, fun(up(Ctx::Keeps, Ty::Plus, T1)), right)
}

/// `↑{t}[Δ ⊢ +[A -> [δ]]]  ⇝  ↑{t ?}[Δ ⊢ δ]`
fn insert_app(set: RuleSet) -> Definition {
    let right = up(Ctx::Any, Ty::Any, app(T1, Shape::Hole));
    rewrite(Rule::InsertApp, up(Ctx::Any, Ty::Plus, T1), right)
        .when(set.has(Repair::InsertApp).then_some(When::EchoOrApplied))
}

/// `↑{t₁}[Δ ⊢ -[A -> [δ]]] t₂  ⇝  ↑{t₁ ~↓{t₂}[Δ ⊢ id]}[Δ ⊢ δ]`
fn displace_app() -> Definition {
    let displaced = Shape::Commented(Box::new(T1), Box::new(born(Fall, Ctx::Any, Ty::Id, T2)));
    let left = app(up(Ctx::Any, Ty::Minus, T1), T2);
    rewrite(Rule::DisplaceApp, left, up(Ctx::Any, Ty::Any, displaced))
}

/// `↓{t ?}[Δ ⊢ +[A -> [δ]]]  ⇝  ↓{t}[Δ ⊢ A -> δ]`
fn delete_app() -> Definition {
    let left = down(Ctx::Any, Ty::Plus, app(T1, Shape::Hole));
    rewrite(Rule::DeleteApp, left, down(Ctx::Any, Ty::Arrow, T1))
}

/// `↓{x}[-[Δ, x : A] ⊢ id]  ⇝  ($x : A)`
fn local_to_free() -> Definition {
    rewrite(Rule::LocalToFree, down(Ctx::Removes, Ty::Id, Shape::Var(A)), Shape::Free)
}

/// `↓{($x : A)}[+[Δ, x : A] ⊢ id]  ⇝  x`
fn free_to_local() -> Definition {
    rewrite(Rule::FreeToLocal, down(Ctx::Adds, Ty::Id, Shape::Free), Shape::Var(A))
}

// Diff boundary rules.

/// `↓{t}[id ⊢ id]  ⇝  t`
fn identity_down() -> Definition {
    rewrite(Rule::IdentityDown, down(Ctx::Id, Ty::Id, T1), T1)
}

/// `↑{t}[id ⊢ id]  ⇝  t`
fn identity_up() -> Definition {
    rewrite(Rule::IdentityUp, up(Ctx::Id, Ty::Id, T1), T1)
}

/// `↓{↑{t}[id ⊢ δ]}[Δ ⊢ id]  ⇝  ↑{↓{t}[Δ ⊢ id]}[id ⊢ δ]`
fn interchange_1() -> Definition {
    let left = down(Ctx::Any, Ty::Id, up(Ctx::Id, Ty::Any, T1));
    rewrite(Rule::Interchange1, left, up(Ctx::Id, Ty::Any, down(Ctx::Any, Ty::Id, T1)))
}

/// `↓{↑{t}[Δ ⊢ id]}[id ⊢ δ]  ⇝  ↑{↓{t}[id ⊢ δ]}[Δ ⊢ id]`
fn interchange_2() -> Definition {
    let left = down(Ctx::Id, Ty::Any, up(Ctx::Any, Ty::Id, T1));
    rewrite(Rule::Interchange2, left, up(Ctx::Any, Ty::Id, down(Ctx::Id, Ty::Any, T1)))
}

fn neutral_error_down(set: RuleSet) -> Definition {
    let stops = if set.has(Repair::Roles) { When::IsFall } else { When::NotFunction };
    error_down(Rule::NeutralErrorDown).when([stops, When::OnNeutral])
}

fn neutral_error_up(set: RuleSet) -> Definition {
    let stops = if set.has(Repair::Roles) { When::IsEcho } else { When::OnNeutral };
    error_up(Rule::NeutralErrorUp).when([stops, When::NotFunction])
}

fn fallthrough_error_down() -> Definition {
    error_down(Rule::FallthroughErrorDown).when([When::Unblocked])
}

fn fallthrough_error_up() -> Definition {
    error_up(Rule::FallthroughErrorUp).when([When::Unblocked])
}

/// `↑{t}[Δ ⊢ id]  ⇝  ↓{t}[flip Δ ⊢ id]`
///
/// Not in the paper. A language file may bind a variable at a type such as `Int -> A`, which cannot
/// take every change; this sends the change back. Without `roles`, the core reaches it too.
fn fallthrough_context() -> Definition {
    let (left, right) = (up(Ctx::Any, Ty::Id, T1), born(Fall, Ctx::Flipped, Ty::Id, T1));
    rewrite(Rule::FallthroughErrorUp, left, right).when([When::Unblocked])
}

/// `↓{t}[Δ ⊢ δ]  ⇝  { ↓{t}[Δ ⊢ id] : δ.1 / δ.2 }`
fn error_down(rule: Rule) -> Definition {
    let right = error(born(Fall, Ctx::Any, Ty::Id, T1), Target);
    rewrite(rule, down(Ctx::Any, Ty::Any, T1), right).when([When::TypeChanges])
}

/// `↑{t}[Δ ⊢ δ]  ⇝  ↑{{ t : δ.2 / δ.1 }}[Δ ⊢ id]`
fn error_up(rule: Rule) -> Definition {
    let right = up(Ctx::Any, Ty::Id, error(T1, Source));
    rewrite(rule, up(Ctx::Any, Ty::Any, T1), right).when([When::TypeChanges])
}

// Shorthand for the rules above.

fn rewrite(rule: Rule, left: Shape, right: Shape) -> Definition {
    Definition::new(rule, Action::Rewrite(left, right))
}

impl Definition {
    fn new(rule: Rule, action: Action) -> Definition {
        Definition { rule, action, conditions: vec![], added_by: None }
    }

    fn added_by(self, repair: Repair) -> Definition {
        Definition { added_by: Some(repair), ..self }
    }

    fn when(mut self, conditions: impl IntoIterator<Item = When>) -> Definition {
        self.conditions.extend(conditions);
        self
    }
}

fn down(context: Ctx, ty: Ty, inner: Shape) -> Shape {
    Shape::Boundary(BoundaryShape { up: false, role: None, context, ty }, Box::new(inner))
}

fn up(context: Ctx, ty: Ty, inner: Shape) -> Shape {
    Shape::Boundary(BoundaryShape { up: true, role: None, context, ty }, Box::new(inner))
}

fn born(role: Role, context: Ctx, ty: Ty, inner: Shape) -> Shape {
    let shape = BoundaryShape { up: role.is_up(), role: Some(role), context, ty };
    Shape::Boundary(shape, Box::new(inner))
}

fn fun(body: Shape) -> Shape {
    Shape::Fun(Box::new(body))
}

fn app(function: Shape, argument: Shape) -> Shape {
    Shape::App(Box::new(function), Box::new(argument))
}

fn error(inner: Shape, outer: TypeShape) -> Shape {
    Shape::Error(Box::new(inner), outer)
}
