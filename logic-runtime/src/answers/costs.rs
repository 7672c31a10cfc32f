//! Cheapest-first answers, each with its cost.

use super::{Answers, Cheapest, Reader, read};

impl<T: 'static> Cheapest<T> {
    /// Gives each answer with its total of [`cost`](crate::weights).
    pub fn with_costs(mut self) -> Cheapest<(T, u64)> {
        let shared = self.run().clone();
        let Self { state, is_finished, is_one_query, run, reader: mut inner, is_distinct } = self;
        let reader: Reader<(T, u64)> =
            Box::new(move |value| Ok(read(&mut inner, value)?.map(|answer| (answer, shared.answer_cost.get()))));
        Answers { state, is_finished, is_one_query, run, reader: Some(reader), is_distinct }
    }
}
