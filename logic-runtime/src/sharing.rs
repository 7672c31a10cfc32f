//! Asks of the variables that a query's Rust blocks capture whether other threads can use them.
//!
//! A method whose bounds do not hold is passed over for the one behind `Deref`. So each answer is a type, and the last makes the plan.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::error::Error;
use crate::heap::Word;
use crate::machine::Machine;
use crate::machine::code::Next;
use crate::plan::{Captured, Plan, plan, shared_plan};
use crate::typing::Required;
use crate::value::decode::Reader;
use crate::witness::Ty;

#[derive(Clone, Copy)]
pub struct Sendable;

#[derive(Clone, Copy)]
pub struct Unsendable;

pub struct Question<T>(PhantomData<fn() -> T>);

type Read<X> = fn(&mut Reader<'_>, Word) -> Result<Required<X>, Error>;

impl<T: Send + Sync> Question<T> {
    pub fn if_any(&self) -> Sendable {
        Sendable
    }
}

impl<T: Send + Sync + Debug> Question<T> {
    pub fn if_debug(&self) -> Sendable {
        Sendable
    }
}

impl<T> Deref for Question<T> {
    type Target = Unsendable;

    fn deref(&self) -> &Unsendable {
        &Unsendable
    }
}

impl Sendable {
    pub fn ask<T>(self, _: &T) -> Question<T> {
        Question(PhantomData)
    }

    pub fn plan<X>(
        self,
        answer: Ty<X>,
        code: Next,
        parameters: usize,
        captured: Captured,
        read: Read<X>,
        body: impl Fn(&mut Machine, u32) -> Next + Send + Sync + 'static, // a Rust block may run many times: clone what it consumes
    ) -> Plan<X> {
        shared_plan(answer, code, parameters, captured, read, body)
    }
}

impl Unsendable {
    pub fn ask<T>(self, _: &T) -> Self {
        self
    }

    pub fn if_any(&self) -> Self {
        Self
    }

    pub fn if_debug(&self) -> Self {
        Self
    }

    pub fn plan<X>(
        self,
        answer: Ty<X>,
        code: Next,
        parameters: usize,
        captured: Captured,
        read: Read<X>,
        body: impl Fn(&mut Machine, u32) -> Next + 'static, // a Rust block may run many times: clone what it consumes
    ) -> Plan<X> {
        plan(answer, code, parameters, captured, read, body)
    }
}
