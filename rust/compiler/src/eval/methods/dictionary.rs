//! The methods of `Dictionary`.

use std::rc::Rc;

use crate::eval::args::Args;
use crate::eval::failure::Outcome;
use crate::eval::machine::Machine;
use crate::eval::places::check_writable;
use crate::eval::sort;
use crate::value::{Dictionary, Value};

impl Machine<'_> {
    pub(super) fn dictionary_method(&mut self, dictionary: &Rc<Dictionary>, args: &mut Args) -> Outcome<Option<Value>> {
        let receiver = Value::Dictionary(dictionary.clone());
        Ok(Some(match args.name {
            "size" => dictionary.len().into(),
            "is_empty" => dictionary.is_empty().into(),
            "is_typed" => dictionary.types.borrow().is_some().into(),
            "is_read_only" => dictionary.read_only.get().into(),
            "has" => self.contains(&receiver, args.any()?)?.into(),
            "has_all" => {
                let absent = |machine: &mut Self, key: &Value| Ok(!machine.contains(&receiver, key)?);
                self.search(args.array()?.iter(), absent)?.is_none().into()
            }
            "get" => self.lookup(dictionary, args.any()?)?.unwrap_or(args.any_or_nil()?.clone()),
            "keys" => Value::array(self.pairs(dictionary)?.into_iter().map(|(key, _)| key).collect()),
            "values" => Value::array(self.pairs(dictionary)?.into_iter().map(|(_, value)| value).collect()),
            "find_key" => {
                let (wanted, pairs) = (args.any()?, self.pairs(dictionary)?);
                let values = pairs.iter().map(|(_, value)| value.clone());
                let found = self.search(values, |machine, value| machine.same_key(value, wanted))?;
                found.and_then(|(index, _)| pairs.into_iter().nth(index)).map(|(key, _)| key).unwrap_or_default()
            }
            "duplicate" => self.duplicate(&receiver, args.flag_or(false)?, 0)?,
            "merged" => {
                let copy = self.copy_dictionary(dictionary, |_, part| Ok(part))?;
                self.merge(&copy, args.dictionary()?, args.flag_or(false)?)?;
                Value::Dictionary(copy)
            }
            "set" => self.insert(dictionary, args.any()?.clone(), args.any()?.clone()).map(|()| true.into())?,
            "get_or_add" => {
                let (key, default) = (args.any()?, args.any_or_nil()?);
                if !self.contains(&receiver, key)? {
                    self.insert(dictionary, key.clone(), default.clone())?;
                }
                self.element(&receiver, key)?
            }
            "erase" => {
                check_writable(dictionary.read_only.get())?;
                self.find_key(dictionary, args.any()?)?.1.map(|position| dictionary.erase(position)).is_some().into()
            }
            "merge" => self.merge(dictionary, args.dictionary()?, args.flag_or(false)?).map(|()| Value::Nil)?,
            "clear" => self.refill(dictionary, Vec::new())?,
            "assign" => self.pairs(args.dictionary()?).and_then(|pairs| self.refill(dictionary, pairs))?,
            "sort" => {
                let pairs = self.pairs(dictionary)?;
                let sorted = sort::stable(pairs, &mut |(a, _), (b, _)| self.sorts_before(a, b))?;
                self.refill(dictionary, sorted)?
            }
            "make_read_only" => {
                dictionary.read_only.set(true);
                Value::Nil
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn copy_dictionary(
        &mut self,
        dictionary: &Dictionary,
        copy_part: impl Fn(&mut Self, Value) -> Outcome,
    ) -> Outcome<Rc<Dictionary>> {
        self.spend(16)?;
        let copy = Dictionary::new();
        copy.types.replace(dictionary.types.borrow().clone());
        for (key, value) in self.pairs(dictionary)? {
            let (key, value) = (copy_part(self, key)?, copy_part(self, value)?);
            self.insert(&copy, key, value)?;
        }
        Ok(copy)
    }

    fn merge(&mut self, target: &Rc<Dictionary>, source: &Dictionary, overwrite: bool) -> Outcome<()> {
        for (key, value) in self.pairs(source)? {
            if overwrite || self.lookup(target, &key)?.is_none() {
                self.insert(target, key, value)?;
            }
        }
        Ok(())
    }

    fn refill(&mut self, dictionary: &Rc<Dictionary>, pairs: Vec<(Value, Value)>) -> Outcome {
        check_writable(dictionary.read_only.get())?;
        dictionary.clear();
        pairs.into_iter().try_for_each(|(key, value)| self.insert(dictionary, key, value)).map(|()| Value::Nil)
    }
}
