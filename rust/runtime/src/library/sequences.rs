//! Functions that go through a list or an array one element at a time.

use crate::abi::Value;
use crate::callee::Callee;
use crate::equal::equal;
use crate::error::{Outcome, error, expected};
use crate::heap;
use crate::spec::Args;
use crate::store::Side;
use crate::walk::{Build, ListWalk, Walk};

pub fn map<W: Walk, B: Build>(args: Args) -> Outcome {
    let (f, mut walk) = function_and_walk::<W>(args)?;
    let mut results = B::default();
    while let Some(element) = walk.next()? {
        results.push(f.call(&[&element])?);
    }
    Ok(results.finish())
}

pub fn filter<W: Walk, B: Build>(args: Args) -> Outcome {
    let (test, mut walk) = function_and_walk::<W>(args)?;
    let mut kept = B::default();
    while let Some(element) = walk.next()? {
        if test.accepts(&element)? {
            kept.push(element);
        }
    }
    Ok(kept.finish())
}

pub fn fold<W: Walk>(args: Args) -> Outcome {
    let (f, mut walk) = function_and_walk::<W>(args)?;
    let start = if args.get(2).is_nil() { walk.next()? } else { Some(args.get(2).clone()) };
    let mut total = start.ok_or_else(|| error!("there is nothing to fold: no element, and no start value"))?;
    while let Some(element) = walk.next()? {
        total = f.call(&[&total, &element])?;
    }
    Ok(total)
}

pub fn find<W: Walk>(args: Args) -> Outcome {
    let ((test, walk), default) = (function_and_walk::<W>(args)?, args.get(2).clone());
    Ok(search(walk, |element| test.accepts(element))?.map_or(default, |(_, element)| element))
}

pub fn any(args: Args) -> Outcome {
    let (test, walk) = function_and_walk::<ListWalk>(args)?;
    Ok(search(walk, |element| test.accepts(element))?.is_some().into())
}

pub fn all(args: Args) -> Outcome {
    let (test, walk) = function_and_walk::<ListWalk>(args)?;
    Ok(search(walk, |element| Ok(!test.accepts(element)?))?.is_none().into())
}

pub fn index(args: Args) -> Outcome {
    Ok(position(args.get(0), args.get(1))?.unwrap_or(-1).into())
}

pub fn position(item: &Value, list: &Value) -> Outcome<Option<i64>> {
    Ok(search(ListWalk::over(list)?, |element| Ok(equal(item, element)))?.map(|(index, _)| index))
}

pub fn assoc(args: Args) -> Outcome {
    let has_key = |pair: &Value| match heap::with(|heap| heap.cell(pair).map(|cell| heap.get(cell, Side::Car))) {
        Some(key) => Ok(equal(args.get(0), &key)),
        None if pair.is_nil() => Ok(false),
        None => Err(expected("each element to be a pair (a Cons)", pair)),
    };
    Ok(search(ListWalk::over(args.get(1))?, has_key)?.map_or(Value::NIL, |(_, pair)| pair))
}

fn function_and_walk<W: Walk>(args: Args) -> Outcome<(Callee, W)> {
    Ok((Callee::new(args.get(0))?, W::over(args.get(1))?))
}

fn search(mut walk: impl Walk, test: impl Fn(&Value) -> Outcome<bool>) -> Outcome<Option<(i64, Value)>> {
    let mut index = 0;
    while let Some(element) = walk.next()? {
        if test(&element)? {
            return Ok(Some((index, element)));
        }
        index += 1;
    }
    Ok(None)
}
