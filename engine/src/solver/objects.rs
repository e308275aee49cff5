//! An object for a set of atoms.

use std::rc::Rc;

use super::search::Facts;
use super::terms::Term;
use super::{Answer, Claim, Doubt, Kinds, Model, Solver};
use crate::document::{Json, Value};
use crate::stack::deep;

/// What a property that no schema names is called, if it may be.
const SPARE_NAME: &str = "extra";

/// A claim about a property's name, and one about its value.
#[derive(Clone, Copy)]
struct PropertyClaim {
    names: Claim,
    value: Claim,
}

const ANY_PROPERTY: PropertyClaim = PropertyClaim {
    names: Claim::TRUE,
    value: Claim::TRUE,
};

#[derive(Default)]
struct Demands {
    least: usize,
    most: usize,
    /// The properties that it must have, each with a claim about its value.
    named: Vec<(Rc<str>, Claim)>,
    /// It must have a property with such a name and such a value.
    unnamed: Vec<PropertyClaim>,
    /// What is true of a property if it is there.
    rules_by_name: Vec<(Rc<str>, Claim)>,
    /// What is true of the value of each property with such a name.
    rules: Vec<PropertyClaim>,
}

struct Property {
    name: Rc<str>,
    claims: Vec<Claim>,
    value: Rc<Model>,
}

impl<'s> Solver<'s> {
    pub(super) fn object(&mut self, facts: &Facts, seed: Option<Value<'_>>) -> Answer<'s> {
        let demands = self.object_demands(facts);
        let mut properties = match self.demanded_properties(&demands) {
            Ok(properties) => properties,
            Err(answer) => return answer,
        };
        for member in seed.into_iter().flat_map(Value::members) {
            let known = properties.iter().position(|it| *it.name == *member.name());
            let claims = match known {
                Some(index) => Some(properties[index].claims.clone()),
                None if properties.len() < demands.most => self.claims_for(&demands, member.name()),
                None => None,
            };
            if let Some(claims) = claims
                && let Answer::Found(value) = self.solve_near(&claims, Some(member.value()))
            {
                let property = Property {
                    name: member.name().into(),
                    claims,
                    value,
                };
                match known {
                    Some(index) => properties[index] = property,
                    None => properties.push(property),
                }
            }
        }
        if demands.least > self.budget.limits.children {
            return Answer::Unknown(Doubt::TooLarge);
        }
        while properties.len() < demands.least {
            match self.another_property(&demands, ANY_PROPERTY, &properties) {
                Ok(property) => properties.push(property),
                Err(answer) => return answer,
            }
        }
        if let Some(seed) = seed {
            properties.sort_by_cached_key(|it| {
                seed.get(&it.name).map_or(usize::MAX, |it| it.id().index())
            });
        }
        let size = properties
            .iter()
            .fold(2, |size, it| size + it.name.len() + it.value.size + 4);
        if size > self.budget.largest_value() {
            return Answer::Unknown(Doubt::TooLarge);
        }
        self.budget.spend_on_text(size);
        let json = Json::object(
            properties
                .iter()
                .map(|it| (&*it.name, it.value.json.clone())),
        );
        Answer::Found(Rc::new(Model { json, size }))
    }

    fn object_demands(&self, facts: &Facts) -> Demands {
        let mut demands = Demands {
            most: usize::MAX,
            ..Demands::default()
        };
        for &atom in &facts.atoms {
            match (&**self.terms.term(atom), atom.is_denial()) {
                (&Term::Wide(size), true) => demands.most = demands.most.min(size - 1),
                (&Term::Wide(size), false) => demands.least = demands.least.max(size),
                (Term::Member(name, claim), true) => {
                    demands.rules_by_name.push((name.clone(), !*claim))
                }
                (Term::Member(name, claim), false) => demands.named.push((name.clone(), *claim)),
                (&Term::SomeMember(names, value), true) => demands.rules.push(PropertyClaim {
                    names,
                    value: !value,
                }),
                (&Term::SomeMember(names, value), false) => {
                    demands.unnamed.push(PropertyClaim { names, value })
                }
                _ => {}
            }
        }
        demands
    }

    /// What must be true of a property's value. `None` if a rule gives no verdict on its name.
    fn claims_for(&mut self, demands: &Demands, name: &str) -> Option<Vec<Claim>> {
        self.budget
            .spend(demands.rules.len() + (demands.named.len() + demands.rules_by_name.len()) / 16);
        let own = demands
            .named
            .iter()
            .chain(&demands.rules_by_name)
            .filter(|(own, _)| **own == *name);
        let mut claims: Vec<Claim> = own.map(|&(_, claim)| claim).collect();
        for rule in &demands.rules {
            if self.holds_of_name(rule.names, name)? {
                claims.push(rule.value);
            }
        }
        Some(claims)
    }

    fn property(
        &mut self,
        demands: &Demands,
        name: &Rc<str>,
        also: &[Claim],
    ) -> Result<Property, Answer<'s>> {
        let mut claims = self
            .claims_for(demands, name)
            .ok_or(Answer::Unknown(Doubt::Intricate))?;
        claims.extend(also);
        match self.solve(&claims) {
            Answer::Found(value) => Ok(Property {
                name: name.clone(),
                claims,
                value,
            }),
            other => Err(other),
        }
    }

    fn demanded_properties(&mut self, demands: &Demands) -> Result<Vec<Property>, Answer<'s>> {
        let mut names: Vec<&Rc<str>> = Vec::new();
        for (name, _) in &demands.named {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        if names.len().max(demands.least) > demands.most {
            return Err(Answer::Impossible);
        }
        // One that is impossible settles it, even if another is unknown. The latest is the
        // likeliest.
        let (mut properties, mut doubt) = (Vec::new(), None);
        for name in names.into_iter().rev() {
            match self.property(demands, name, &[]) {
                Ok(property) => properties.push(property),
                Err(Answer::Impossible) => return Err(Answer::Impossible),
                Err(unknown) => doubt = Some(unknown),
            }
        }
        properties.reverse();
        if doubt.is_some() || demands.unnamed.len() > 1 {
            for &wanted in &demands.unnamed {
                if let Err(Answer::Impossible) = self.another_property(demands, wanted, &[]) {
                    return Err(Answer::Impossible);
                }
            }
        }
        if let Some(doubt) = doubt {
            return Err(doubt);
        }
        for (number, &wanted) in demands.unnamed.iter().enumerate() {
            match self.meet(demands, wanted, &mut properties) {
                // The earlier ones might have been met in another way.
                Err(Answer::Impossible) if number > 0 => {
                    return Err(Answer::Unknown(Doubt::Intricate));
                }
                outcome => outcome?,
            }
        }
        Ok(properties)
    }

    /// Has one of the properties meet an unnamed demand, or else adds one that does.
    fn meet(
        &mut self,
        demands: &Demands,
        wanted: PropertyClaim,
        properties: &mut Vec<Property>,
    ) -> Result<(), Answer<'s>> {
        let mut failure = Answer::Impossible;
        for property in properties.iter_mut() {
            match self.property_if_named(
                demands,
                &property.name,
                wanted.names,
                &[&property.claims[..], &[wanted.value]].concat(),
            ) {
                Ok(changed) => {
                    *property = changed;
                    return Ok(());
                }
                Err(answer) => failure = failure.or(answer),
            }
        }
        if properties.len() == demands.most {
            return Err(failure);
        }
        let property = self
            .another_property(demands, wanted, properties)
            .map_err(|answer| failure.or(answer))?;
        properties.push(property);
        Ok(())
    }

    fn property_if_named(
        &mut self,
        demands: &Demands,
        name: &Rc<str>,
        names: Claim,
        also: &[Claim],
    ) -> Result<Property, Answer<'s>> {
        match self.holds_of_name(names, name) {
            Some(true) => self.property(demands, name, also),
            Some(false) => Err(Answer::Impossible),
            None => Err(Answer::Unknown(Doubt::Intricate)),
        }
    }

    /// One with such a name and such a value that is not among these. Names that a rule mentions
    /// come first.
    fn another_property(
        &mut self,
        demands: &Demands,
        wanted: PropertyClaim,
        present: &[Property],
    ) -> Result<Property, Answer<'s>> {
        let mut failure = Answer::Impossible;
        let mentioned = || {
            demands
                .named
                .iter()
                .chain(&demands.rules_by_name)
                .map(|(name, _)| name)
        };
        self.budget
            .spend(present.len() + demands.rules_by_name.len());
        for name in mentioned().filter(|&name| present.iter().all(|it| it.name != *name)) {
            match self.property_if_named(demands, name, wanted.names, &[wanted.value]) {
                Ok(property) => return Ok(property),
                Err(answer) => failure = failure.or(answer),
            }
        }
        let taken = mentioned()
            .chain(present.iter().map(|it| &it.name))
            .map(|name| &**name);
        let of_name = vec![
            self.terms.is(Kinds::STRING),
            wanted.names,
            !self.terms.among_names(taken),
        ];
        let spare = crate::wording::free_name(SPARE_NAME, |name| {
            present.iter().any(|it| *it.name == *name)
        });
        self.new_property(&demands.rules, of_name, vec![wanted.value], &spare)
            .map_err(|answer| failure.or(answer))
    }

    /// Tries a name outside the first rule, and then one inside it, and so on for the others.
    fn new_property(
        &mut self,
        rules: &[PropertyClaim],
        of_name: Vec<Claim>,
        of_value: Vec<Claim>,
        spare: &str,
    ) -> Result<Property, Answer<'s>> {
        let value = self.solve(&of_value);
        if value.is_impossible() {
            return Err(value);
        }
        let seed = self.document(&spare.into());
        let name = self.solve_near(&of_name, seed.as_ref().map(|it| it.root()));
        if name.is_impossible() {
            return Err(name);
        }
        if self.budget.is_attempt_over() {
            return Err(Answer::Unknown(Doubt::Budget));
        }
        let Some((rule, rest)) = rules.split_first() else {
            return match (name.value(), value) {
                (Some(Json::String(name)), Answer::Found(value)) => Ok(Property {
                    name: name.as_str().into(),
                    claims: of_value,
                    value,
                }),
                (None, _) => Err(name),
                (_, unknown) => Err(unknown),
            };
        };
        let with = |claims: &[Claim], more| [claims, &[more]].concat();
        let outside = match deep(|| {
            self.new_property(rest, with(&of_name, !rule.names), of_value.clone(), spare)
        }) {
            Ok(property) => return Ok(property),
            Err(answer) => answer,
        };
        deep(|| {
            self.new_property(
                rest,
                with(&of_name, rule.names),
                with(&of_value, rule.value),
                spare,
            )
        })
        .map_err(|inside| outside.or(inside))
    }
}
