//! Bugs planted in the step rules. The rules are data, so no source has to change.

use pantograph_spec::schema::{Action, BoundaryShape, ContextShape as Ctx, Definition};
use pantograph_spec::schema::{DiffShape as Ty, Shape, TypeShape};
use pantograph_spec::{Calculus, Condition as When, Language, Role, Rule, RuleSet};

/// One bug in one rule of `repaired`.
pub struct RuleMutant {
    pub name: &'static str,
    /// Whether the rule's right side no longer has the type of its left side.
    pub ill_typed: bool,
    rule: Rule,
    bug: Bug,
}

enum Bug {
    /// The boundary of the left side has this context diff.
    Matches(Ctx),
    /// The innermost boundary of the right side has this context diff, type diff or role.
    Context(Ctx),
    Type(Ty),
    Born(Role),
    /// The variable or error boundary of the right side has this type.
    Typed(TypeShape),
    /// The right side is this.
    Gives(fn() -> Shape),
    /// This side condition is gone.
    Without(When),
    /// The rule never fires.
    Missing,
    /// The rule changes places with this one in the order of precedence.
    Swapped(Rule),
}

const fn ill_typed(name: &'static str, rule: Rule, bug: Bug) -> RuleMutant {
    RuleMutant { name, ill_typed: true, rule, bug }
}

const fn well_typed(name: &'static str, rule: Rule, bug: Bug) -> RuleMutant {
    RuleMutant { name, ill_typed: false, rule, bug }
}

#[rustfmt::skip]
pub const RULE_MUTANTS: &[RuleMutant] = {
    use {Bug::*, Rule::*, TypeShape::*};
    &[
        ill_typed("var-1-keeps-old-type", PropagateVar1, Typed(Source)),
        ill_typed("var-2-loses-context", PropagateVar2, Context(Ctx::Id)),
        ill_typed("insert-abs-loses-context", InsertAbs, Context(Ctx::Id)),
        ill_typed("delete-abs-keeps-variable", DeleteAbsDown, Context(Ctx::Any)),
        ill_typed("insert-app-loses-diff", InsertApp, Type(Ty::Id)),
        ill_typed("delete-app-loses-parameter", DeleteApp, Type(Ty::Any)),
        ill_typed("local-to-free-stays-bound", LocalToFree, Gives(|| Shape::Var(A))),
        ill_typed("identity-ignores-context", IdentityDown, Matches(Ctx::Any)),
        ill_typed("interchange-flips-context", Interchange1, Context(Ctx::Flipped)),
        ill_typed("neutral-error-down-loses-context", NeutralErrorDown, Context(Ctx::Id)),
        ill_typed("neutral-error-up-wrong-endpoint", NeutralErrorUp, Typed(Target)),
        ill_typed("fallthrough-down-wrong-endpoint", FallthroughErrorDown, Typed(Source)),
        well_typed("var-1-gives-a-rise", PropagateVar1, Born(Role::Rise)),
        well_typed("neutral-error-loops", NeutralErrorDown, Without(When::TypeChanges)),
        well_typed("neutral-error-stops-seeks", NeutralErrorDown, Without(When::IsFall)),
        well_typed("neutral-error-stops-functions", NeutralErrorUp, Without(When::NotFunction)),
        well_typed("insert-abs-does-not-wait", InsertAbs, Without(When::Ready)),
        well_typed("free-to-local-missing", FreeToLocal, Missing),
        well_typed("displace-app-missing", DisplaceApp, Missing),
        well_typed("fallthrough-down-missing", FallthroughErrorDown, Missing),
        well_typed("insert-abs-before-delete-app", InsertAbs, Swapped(DeleteApp)),
        well_typed("neutral-error-before-insert-app", NeutralErrorUp, Swapped(InsertApp)),
    ]
};

impl RuleMutant {
    /// The core language under `repaired`, with this bug.
    pub fn calculus(&self) -> Calculus {
        let sound = Calculus::new(Language::core(), RuleSet::REPAIRED);
        let definitions = [sound.definitions(false), sound.definitions(true)].concat();
        let find = |rule| definitions.iter().find(|d| d.rule == rule).expect("it is defined");
        sound.altered(|definition| match self.bug {
            Bug::Swapped(other) if definition.rule == other => {
                *definition = find(self.rule).clone()
            }
            _ if definition.rule != self.rule => {}
            Bug::Swapped(other) => *definition = find(other).clone(),
            _ => self.bug.plant(definition),
        })
    }
}

impl Bug {
    fn plant(&self, definition: &mut Definition) {
        let Action::Rewrite(left, right) = &mut definition.action else { return };
        match *self {
            Bug::Matches(context) => innermost(left).context = context,
            Bug::Context(context) => innermost(right).context = context,
            Bug::Type(ty) => innermost(right).ty = ty,
            Bug::Born(role) => innermost(right).role = Some(role),
            Bug::Typed(ty) => retype(right, ty),
            Bug::Gives(shape) => *right = shape(),
            Bug::Without(condition) => definition.conditions.retain(|c| *c != condition),
            Bug::Missing => definition.conditions = vec![When::IsFall, When::IsEcho],
            Bug::Swapped(_) => {}
        }
    }
}

fn innermost(shape: &mut Shape) -> &mut BoundaryShape {
    match shape {
        Shape::Boundary(boundary, inner) => match **inner {
            Shape::Boundary(..) => innermost(inner),
            _ => boundary,
        },
        Shape::Fun(inner) | Shape::Error(inner, _) => innermost(inner),
        _ => panic!("this side of the rule has no boundary"),
    }
}

fn retype(shape: &mut Shape, new: TypeShape) {
    match shape {
        Shape::Var(ty) | Shape::Error(_, ty) => *ty = new,
        Shape::Boundary(_, inner) => retype(inner, new),
        _ => panic!("this side of the rule states no type"),
    }
}
