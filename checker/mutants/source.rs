//! Bugs planted in code, by substitution in a copy of the source.

use std::ops::Range;

/// One wrong expression in place of a right one.
pub struct SourceMutant {
    pub name: &'static str,
    /// The file, from the root of the repository.
    pub file: &'static str,
    /// Text that the file has just once, spacing aside, with the expression between « and ».
    site: &'static str,
    pub bug: &'static str,
}

impl SourceMutant {
    /// The bytes of the right expression in the text of the file.
    pub fn locate(&self, text: &str) -> Result<Range<usize>, String> {
        let solid = |text: &str| text.replace(|c: char| c.is_ascii_whitespace(), "");
        let parts: Vec<String> = self.site.split(['«', '»']).map(solid).collect();
        let (whole, site) = (solid(text), parts.concat());
        let found: Vec<usize> = whole.match_indices(&site).map(|(at, _)| at).collect();
        let ([at], [before, expression, _]) = (&found[..], &parts[..]) else {
            let (SourceMutant { name, file, site, .. }, count) = (self, found.len());
            return Err(format!("{name}: {file} has `{site}` {count} times, not once"));
        };
        let offsets: Vec<usize> =
            (0..text.len()).filter(|&i| !text.as_bytes()[i].is_ascii_whitespace()).collect();
        let start = at + before.len();
        Ok(offsets[start]..offsets[start + expression.len() - 1] + 1)
    }
}

macro_rules! mutants {
    ($($file:literal { $($name:literal: $site:literal => $bug:literal,)* })*) => {
        &[$($(SourceMutant { name: $name, file: $file, site: $site, bug: $bug },)*)*]
    };
}

pub const SOURCE_MUTANTS: &[SourceMutant] = mutants! {
    "spec/src/calculus/rules/propagate.rs" {
        "down-misses-reflection": "let reflected = «sigma.reflect(&form.conclusion, &boundary.ty)»"
            => "Diff::Id(boundary.ty.target())",
        "down-loses-context": "Substitution::new(form, «boundary.context.clone()»)"
            => "ContextDiff::ID",
        "down-reflects-seek-as-echo": "if seeks { «Role::Rise» }" => "Role::Echo",
        "up-misses-reflection": "context, «sigma.reflect(&premise.ty, &boundary.ty)»)"
            => "Diff::Id(boundary.ty.target())",
        "up-misses-binder-reflection": "«sigma.reflect(&form.binders[*b].1, diff)»"
            => "Diff::Id(diff.target())",
        "up-loses-context": "result.bounded(boundary.role, «sigma.context», ty)"
            => "ContextDiff::ID",
        "up-sends-no-seek": "let seeks = «id == FormId::APP» &&" => "false",
        "binder-keeps-old-type": "binder.ty = «self.apply(pattern, &binder.ty).target()»"
            => "binder.ty.clone()",
    }
    "spec/src/calculus/setup.rs" {
        "insert-drops-flip": "let added = «context.context_diff(self.language()).flip()»"
            => "context.context_diff(self.language())",
        "insert-binds-nothing": "bounded(Role::Fall, «added»," => "ContextDiff::ID",
        "delete-drops-flip": "«self.type_diff(context).flip()»" => "self.type_diff(context)",
        "delete-loses-context": "bounded(Role::Fall, «removed»," => "ContextDiff::ID",
        "annotate-skips-definition": "fall(&term.children[0], «diff.clone()»)"
            => "Diff::Id(diff.source())",
        "context-composed-backwards": "«inner.compose(&outer)»" => "outer.compose(&inner)",
    }
    "spec/src/calculus/diff/compose.rs" {
        "compose-cancels-any-steps": "if «c == c2» =>" => "c.label == c2.label",
        "compose-2-replaces": "«Some(d.compose(e))»,"
            => "Some(Diff::Replace(d.source(), e.target()))",
        "compose-5-wrong-endpoint": "«split(l, &es, c.left.len(), Diff::target)»"
            => "split(l, &es, c.left.len(), Diff::source)",
        "compose-6-as-printed": "Some(Diff::minus(c, «d.compose(e)»))" => "e.compose(d)",
        "compose-7-stops-halfway": "|| Diff::Replace(self.source(), «next.target()»)"
            => "self.target()",
    }
    "spec/src/calculus/diff/mod.rs" {
        "flip-keeps-replacement": "«Diff::Replace(to.clone(), from.clone())»" => "self.clone()",
        "flip-stops-at-plus": "Diff::Minus(c.clone(), Shared::new(«d.flip()»))" => "(**d).clone()",
    }
    "engine/src/propagate/down.rs" {
        "engine-deletes-any-hole": "Tag::HOLE && «argument.ty == parameter»" => "true",
        "engine-free-not-neutral": "Tag::VAR || «head == Tag::FREE»" => "false",
        "engine-misses-reflection": "} else if «!reflected.is_same()»" => "false",
    }
    "engine/src/propagate/up.rs" {
        "engine-applies-any-rise": "if is_echo || «applied_by == Some(Tag::APP)»" => "true",
        "engine-retypes-origin-twice": "&& «node != origin»" => "true",
        "engine-absorbs-any-diff": "«self.arena.cell(parent).ty == self.work.deltas.target(delta)»"
            => "true",
    }
    "engine/src/propagate/mod.rs" {
        "engine-drops-flip": "&«type_diff(context).narrow().flip()»"
            => "type_diff(context).narrow()",
        "engine-echoes-out-of-order":
            "«self.arena.sort(&mut self.work.sources[self.sorted..], |source| source.node)»" => "()",
        "engine-binds-outside-scope": "«arena.contains(inner, free)»" => "true",
    }
    "engine/src/tidy.rs" {
        "engine-tidies-too-little": "for _ in 0..«3»" => "1",
    }
    "engine/src/arena/mod.rs" {
        "engine-undo-forgets-binders": "«self.history.open.others.push(Entry::Binding(binder, old))»"
            => "()",
    }
};
