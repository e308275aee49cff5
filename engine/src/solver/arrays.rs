//! An array for a set of atoms.
//!
//! Items are added one by one, each counting towards some of the demands. Since counts and places
//! stop mattering past their limits, there are only so many states, and the shortest array is found
//! or ruled out.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashSet;

use super::search::Facts;
use super::terms::Term;
use super::{Answer, Claim, Doubt, Model, Solver};
use crate::document::{Json, Value};

/// Each item is tried with every combination of the counts that it could add to.
const MOST_COUNTS: usize = 8;

/// How many of the items at some places may make a claim true.
#[derive(Clone)]
struct Count {
    places: Range<usize>,
    claim: Claim,
    limit: usize,
    /// Whether it must reach the limit, or else stay below it.
    is_demand: bool,
}

#[derive(Clone, Default)]
struct Demands {
    least: usize,
    most: usize,
    /// What is true of every item at some places.
    rules: Vec<(Range<usize>, Claim)>,
    counts: Vec<Count>,
    must_repeat: Option<bool>,
}

impl Demands {
    fn rules_at(&self, index: usize) -> Vec<Claim> {
        self.rules
            .iter()
            .filter(|(places, _)| places.contains(&index))
            .map(|&(_, claim)| claim)
            .collect()
    }

    /// Where the items start to be treated differently from those before.
    fn boundaries(&self) -> Vec<usize> {
        let ranges = self
            .rules
            .iter()
            .map(|(places, _)| places)
            .chain(self.counts.iter().map(|it| &it.places));
        let mut all: Vec<usize> = ranges
            .flat_map(|it| [it.start, it.end])
            .filter(|&it| it != usize::MAX)
            .chain([0])
            .collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

/// For each item, the claims that must be true of it.
type Plan = Vec<Vec<Claim>>;

impl<'s> Solver<'s> {
    pub(super) fn array(&mut self, facts: &Facts, seed: Option<Value<'_>>) -> Answer<'s> {
        let demands = self.array_demands(facts);
        if let Some(seed) = seed.filter(|seed| seed.len() > demands.least) {
            let as_long = Demands {
                least: seed.len().min(demands.most),
                ..demands.clone()
            };
            if as_long.least >= demands.least
                && let found @ Answer::Found(_) = self.array_for(&as_long, Some(seed))
            {
                return found;
            }
        }
        self.array_for(&demands, seed)
    }

    fn array_demands(&self, facts: &Facts) -> Demands {
        let mut demands = Demands {
            most: usize::MAX,
            ..Demands::default()
        };
        for &atom in &facts.atoms {
            match &**self.terms.term(atom) {
                &Term::Items(_, Claim::TRUE, length) if atom.is_denial() => {
                    demands.most = demands.most.min(length - 1)
                }
                &Term::Items(_, Claim::TRUE, length) => demands.least = demands.least.max(length),
                Term::Items(places, claim, 1) if atom.is_denial() => {
                    demands.rules.push((places.clone(), !*claim))
                }
                Term::Items(places, claim, limit)
                    if !atom.is_denial() && places.len() == *limit =>
                {
                    demands.least = demands.least.max(places.end);
                    demands.rules.push((places.clone(), *claim));
                }
                Term::Items(places, claim, limit) => {
                    demands.counts.push(Count {
                        places: places.clone(),
                        claim: *claim,
                        limit: *limit,
                        is_demand: !atom.is_denial(),
                    });
                }
                Term::Repeats => demands.must_repeat = Some(!atom.is_denial()),
                _ => {}
            }
        }
        demands
    }

    fn array_for(&mut self, demands: &Demands, seed: Option<Value<'_>>) -> Answer<'s> {
        let plan = match self.plan(demands) {
            Ok(plan) => plan,
            Err(answer) => return answer,
        };
        match demands.must_repeat {
            None => self.items_for(&plan, seed),
            Some(false) => self.distinct_items(demands, &plan, seed),
            Some(true) => self.repeating_items(demands, plan.len()),
        }
    }

    /// Whether the demands are impossible for a reason that needs no search.
    fn are_plainly_impossible(&mut self, demands: &Demands) -> bool {
        let boundaries = demands.boundaries();
        for &index in boundaries.iter().filter(|&&index| index < demands.least) {
            if self.solve(&demands.rules_at(index)).is_impossible() {
                return true;
            }
        }
        for count in demands.counts.iter().filter(|it| it.is_demand) {
            let mut places = boundaries
                .iter()
                .filter(|&index| count.places.contains(index) && *index < demands.most);
            if count.limit > demands.most
                || places.all(|&index| {
                    self.solve(&[demands.rules_at(index), vec![count.claim]].concat())
                        .is_impossible()
                })
            {
                return true;
            }
        }
        demands.least > demands.most
    }

    fn plan(&mut self, demands: &Demands) -> Result<Plan, Answer<'s>> {
        struct Prefix {
            length: usize,
            tallies: Vec<usize>,
            /// The prefix that it extends, and the claims for the item that it adds.
            extends: Option<(usize, Vec<Claim>)>,
        }
        if self.are_plainly_impossible(demands) {
            return Err(Answer::Impossible);
        }
        if demands.counts.len() > MOST_COUNTS {
            return Err(Answer::Unknown(Doubt::Intricate));
        }
        let settled = demands
            .boundaries()
            .into_iter()
            .fold(demands.least, usize::max);
        let mut prefixes = vec![Prefix {
            length: 0,
            tallies: vec![0; demands.counts.len()],
            extends: None,
        }];
        let (mut seen, mut failure) = (HashSet::default(), Answer::Impossible);
        let mut next = 0;
        while let Some(prefix) = prefixes.get(next) {
            let (length, tallies) = (prefix.length, prefix.tallies.clone());
            if length >= demands.least
                && demands
                    .counts
                    .iter()
                    .zip(&tallies)
                    .all(|(count, &tally)| !count.is_demand || tally == count.limit)
            {
                let steps = std::iter::successors(prefix.extends.as_ref(), |(shorter, _)| {
                    prefixes[*shorter].extends.as_ref()
                });
                let backwards: Plan = steps.map(|(_, claims)| claims.clone()).collect();
                return Ok(backwards.into_iter().rev().collect());
            }
            if self.budget.is_attempt_over() {
                return Err(Answer::Unknown(Doubt::Budget));
            }
            if length.max(demands.least) > self.budget.limits.children {
                return Err(Answer::Unknown(Doubt::TooLarge));
            }
            for (claims, after) in next_items(demands, length, &tallies) {
                let state = ((length + 1).min(settled), after);
                if length == demands.most || seen.contains(&state) {
                    continue;
                }
                match self.solve(&claims) {
                    Answer::Found(_) => {
                        prefixes.push(Prefix {
                            length: length + 1,
                            tallies: state.1.clone(),
                            extends: Some((next, claims)),
                        });
                        seen.insert(state);
                    }
                    other => failure = failure.or(other),
                }
            }
            next += 1;
        }
        Err(failure)
    }

    fn items_for(&mut self, plan: &Plan, seed: Option<Value<'_>>) -> Answer<'s> {
        let mut items = Vec::new();
        for (index, claims) in plan.iter().enumerate() {
            match self.solve_near(claims, seed.and_then(|it| it.item(index))) {
                Answer::Found(item) => items.push(item),
                other => return other,
            }
        }
        self.array_of(&items)
    }

    fn array_of(&mut self, items: &[Rc<Model>]) -> Answer<'s> {
        let size = items.iter().fold(2, |size, item| size + item.size + 1);
        if size > self.budget.largest_value() {
            return Answer::Unknown(Doubt::TooLarge);
        }
        self.budget.spend_on_text(size);
        Answer::Found(Rc::new(Model {
            json: Json::Array(items.iter().map(|it| it.json.clone()).collect()),
            size,
        }))
    }

    fn distinct_items(
        &mut self,
        demands: &Demands,
        plan: &Plan,
        seed: Option<Value<'_>>,
    ) -> Answer<'s> {
        // Those with the most claims choose first.
        let mut order: Vec<usize> = (0..plan.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(plan[index].len()));
        let (mut items, mut taken) = (Vec::new(), Vec::new());
        for index in order {
            self.budget.spend(taken.len());
            let Some(is_taken) = self.terms.try_among(taken.clone()) else {
                return Answer::Unknown(Doubt::TooLarge);
            };
            match self.solve_near(
                &[&plan[index][..], &[!is_taken]].concat(),
                seed.and_then(|it| it.item(index)),
            ) {
                Answer::Found(item) => {
                    taken.push(item.json.clone());
                    items.push((index, item));
                }
                // Where all the items are alike, there are too few such values for the least
                // length.
                Answer::Impossible
                    if demands.counts.is_empty() && demands.boundaries().len() == 1 =>
                {
                    return Answer::Impossible;
                }
                Answer::Impossible => return Answer::Unknown(Doubt::Intricate),
                unknown => return unknown,
            }
        }
        items.sort_by_key(|&(index, _)| index);
        self.array_of(&Vec::from_iter(items.into_iter().map(|(_, item)| item)))
    }

    /// Tries each pair of places as the one with equal items.
    fn repeating_items(&mut self, demands: &Demands, shortest: usize) -> Answer<'s> {
        let last = demands
            .boundaries()
            .into_iter()
            .fold(shortest.min(MOST_COUNTS), usize::max)
            + 1;
        let mut answer = Answer::Impossible;
        for second in (1..=last).take_while(|&second| second < demands.most) {
            let mut plan = match self.plan(&Demands {
                least: demands.least.max(second + 1),
                ..demands.clone()
            }) {
                Ok(plan) => plan,
                Err(failure) => return answer.or(failure),
            };
            for first in 0..second {
                match self.solve(&[&plan[first][..], &plan[second]].concat()) {
                    Answer::Found(twin)
                        if let Some(is_twin) = self.terms.try_among(vec![twin.json.clone()]) =>
                    {
                        let both = [&plan[first][..], &plan[second], &[is_twin]].concat();
                        plan[first].clone_from(&both);
                        plan[second] = both;
                        return self.items_for(&plan, None);
                    }
                    Answer::Found(_) => answer = Answer::Unknown(Doubt::TooLarge),
                    // Another plan might have given these places other claims, and `1` equals `1.0`
                    // even where only one of them is an integer.
                    Answer::Impossible
                        if !demands.counts.is_empty() || self.graph.goes_by_spelling =>
                    {
                        answer = answer.or(Answer::Unknown(Doubt::Intricate))
                    }
                    other => answer = answer.or(other),
                }
            }
        }
        answer
    }
}

/// The ways to add an item, each with its claims and the tallies after it. The more it counts
/// towards demands, the earlier it comes.
fn next_items(demands: &Demands, index: usize, tallies: &[usize]) -> Vec<(Vec<Claim>, Vec<usize>)> {
    let mut ways = vec![(demands.rules_at(index), tallies.to_vec())];
    for (number, count) in demands.counts.iter().enumerate() {
        if !count.places.contains(&index) || tallies[number] == count.limit {
            continue;
        }
        for (claims, tallies) in std::mem::take(&mut ways) {
            let with = |claim: Claim| [&claims[..], &[claim]].concat();
            let mut counted = tallies.clone();
            counted[number] += 1;
            if count.is_demand {
                ways.extend([(with(count.claim), counted), (claims, tallies)]);
            } else {
                ways.push((with(!count.claim), tallies));
                if counted[number] < count.limit {
                    ways.push((claims, counted));
                }
            }
        }
    }
    ways
}
