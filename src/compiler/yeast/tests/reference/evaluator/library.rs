//! The evaluator's operators and library.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use super::super::tree::Expression;
use super::super::value::Value::{self, Bool, Float, Int, List, Map};
use super::super::value::{Collection, Entry};
use super::{Evaluator, Exit, Flow};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in super::super) enum Fault {
    Index,
    Slice,
    MissingKey,
    EmptyList,
    ByZero,
    NoInt,
    None,
    InLoop,
}

impl Fault {
    /// Words that the console's message has.
    pub fn words(self) -> &'static str {
        match self {
            Self::Index => "is outside the",
            Self::Slice => "does not fit the",
            Self::MissingKey => "the map has no key",
            Self::EmptyList => "nothing to pop",
            Self::ByZero => "by zero",
            Self::NoInt => "int",
            Self::None => "is `none`",
            Self::InLoop => "while a loop goes through it",
        }
    }
}

pub(super) fn infix<'t>(operator: &str, left: &Value<'t>, right: &Value<'t>) -> Result<Value<'t>, Fault> {
    Ok(match (operator, left, right) {
        ("==", ..) => Bool(left == right),
        ("!=", ..) => Bool(left != right),
        ("<", ..) => Bool(left.order(right).is_some_and(Ordering::is_lt)),
        ("<=", ..) => Bool(left.order(right).is_some_and(Ordering::is_le)),
        (">", ..) => Bool(left.order(right).is_some_and(Ordering::is_gt)),
        (">=", ..) => Bool(left.order(right).is_some_and(Ordering::is_ge)),
        ("div" | "%", _, Int(0)) => return Err(Fault::ByZero),
        (_, &Int(a), &Int(b)) => Int(of_ints(operator, a.into(), b.into()) as i64),
        ("+", Float(a), Float(b)) => Float(a + b),
        ("-", Float(a), Float(b)) => Float(a - b),
        ("*", Float(a), Float(b)) => Float(a * b),
        ("/", Float(a), Float(b)) => Float(a / b),
        ("%", Float(a), &Float(b)) => {
            let rest = a % b;
            Float(if rest != 0.0 && (rest < 0.0) != (b < 0.0) { rest + b } else { rest.copysign(b) })
        }
        ("+", Value::String(a), Value::String(b)) => Value::string(format!("{a}{b}")),
        _ => panic!("{} {operator} {}", left.shown(), right.shown()),
    })
}

/// The exact result, before it wraps.
fn of_ints(operator: &str, a: i128, b: i128) -> i128 {
    let rounded_down = || (a * b.signum()).div_euclid(b.abs());
    match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "div" => rounded_down(),
        "%" => a - b * rounded_down(),
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "<<" => a << b,
        ">>" => a >> b,
        _ => panic!("{a} {operator} {b}"),
    }
}

fn place(index: &Value<'_>, length: usize) -> Result<usize, Fault> {
    usize::try_from(index.int()).ok().filter(|&place| place < length).ok_or(Fault::Index)
}

fn bounds(from: i64, to: i64, length: usize) -> Result<Range<usize>, Fault> {
    if 0 <= from && from <= to && to <= length as i64 {
        Ok(from as usize..to as usize)
    } else {
        Err(Fault::Slice)
    }
}

pub(super) fn item<'t>(owner: &Value<'t>, index: &Value<'t>) -> Result<Value<'t>, Fault> {
    match owner {
        List(list) => Ok(list.entries.borrow()[place(index, list.len())?].get()),
        Map(map) => map.entry(index).map(|entry| entry.get()).ok_or(Fault::MissingKey),
        _ => {
            let letters: Vec<char> = owner.shown().chars().collect();
            Ok(Value::string(letters[place(index, letters.len())?].to_string()))
        }
    }
}

pub(super) fn set_item<'t>(owner: &Value<'t>, index: Value<'t>, value: Value<'t>) -> Result<(), Fault> {
    match owner {
        List(list) => _ = list.entries.borrow()[place(&index, list.len())?].value.replace(value),
        Map(map) => map.put(index, value),
        _ => panic!("no items"),
    }
    Ok(())
}

/// Calls a function, or a method of the first argument.
pub(super) fn call<'t>(
    evaluator: &mut Evaluator<'t>,
    name: &str,
    arguments: &[Value<'t>],
    whole: &'t Expression,
) -> Flow<'t> {
    let fault = |fault| Exit::Fault(fault, whole);
    match (name, arguments) {
        ("print", [value]) => {
            let line = value.shown() + "\n";
            evaluator.spend(line.len() / 8)?;
            evaluator.output += &line;
            Ok(Value::None)
        }
        ("generate", [count, function]) => {
            let items = (0..count.int()).map(|index| evaluator.call(function, vec![Int(index)]));
            Ok(Value::list(items.collect::<Flow<'t, Vec<_>>>()?))
        }
        // The reference does not say whether a method that calls a function counts as a loop.
        ("insert" | "reverse" | "sort" | "sort_by", [List(list), ..]) if list.open_callbacks.get() > 0 => {
            Err(Exit::Abandon)
        }
        ("map" | "filter" | "find" | "any" | "all" | "remove_if" | "sort_by", [List(list), function]) => {
            list.open_callbacks.update(|count| count + 1);
            let answers = answers(evaluator, name, list, function)?;
            list.open_callbacks.update(|count| count - 1);
            by_answers(name, list, answers).map_err(fault)
        }
        (_, [List(list), rest @ ..]) => of_list(name, list, rest).map_err(fault),
        (_, [Map(map), rest @ ..]) => Ok(of_map(name, map, rest)),
        (_, [Value::String(text), rest @ ..]) => of_string(name, text, rest).map_err(fault),
        _ => of_numbers(name, arguments).map_err(fault),
    }
}

/// What the function gives for each item, as far as the method needs to ask.
fn answers<'t>(
    evaluator: &mut Evaluator<'t>,
    name: &str,
    list: &Rc<Collection<'t>>,
    function: &Value<'t>,
) -> Flow<'t, Vec<Value<'t>>> {
    let (at_start, mut answers) = (list.entries.borrow().clone(), Vec::new());
    let shown = List(Rc::clone(list)).shown();
    for entry in &at_start {
        let answer = evaluator.call(function, vec![entry.get()])?;
        // The reference does not say what these methods make of a list that their function changes.
        let has_same_entries =
            list.entries.borrow().iter().map(Rc::as_ptr).eq(at_start.iter().map(Rc::as_ptr));
        if !has_same_entries || List(Rc::clone(list)).shown() != shown {
            return Err(Exit::Abandon);
        }
        let is_last = matches!((name, answer.is_true()), ("find" | "any", true) | ("all", false));
        answers.push(answer);
        if is_last {
            break;
        }
    }
    Ok(answers)
}

fn by_answers<'t>(name: &str, list: &Collection<'t>, answers: Vec<Value<'t>>) -> Result<Value<'t>, Fault> {
    let mut chosen =
        list.values().into_iter().zip(&answers).filter(|(_, answer)| answer.is_true()).map(|(item, _)| item);
    match name {
        "map" => return Ok(Value::list(answers.clone())),
        "filter" => return Ok(Value::list(chosen)),
        "find" => return Ok(chosen.next().unwrap_or(Value::None)),
        "any" => return Ok(Bool(answers.iter().any(Value::is_true))),
        "all" => return Ok(Bool(answers.iter().all(Value::is_true))),
        "remove_if" => {
            let mut answers = answers.iter();
            list.entries.borrow_mut().retain(|_| !answers.next().unwrap().is_true());
        }
        _ if list.open_loops.get() > 0 => return Err(Fault::InLoop),
        _ => {
            let is_nan = |key: &Value<'_>| matches!(key, Float(float) if float.is_nan());
            let mut keyed: Vec<_> = answers.iter().zip(list.entries.take()).collect();
            keyed.sort_by(|(a, _), (b, _)| a.order(b).unwrap_or(is_nan(a).cmp(&is_nan(b))));
            list.entries.replace(keyed.into_iter().map(|(_, entry)| entry).collect());
        }
    }
    Ok(Value::None)
}

fn of_list<'t>(name: &str, list: &Collection<'t>, arguments: &[Value<'t>]) -> Result<Value<'t>, Fault> {
    let items = list.values();
    if name == "sort" {
        return by_answers(name, list, items);
    }
    let mut entries = list.entries.borrow_mut();
    let first = |wanted| items.iter().position(|item| item == wanted);
    match (name, arguments) {
        ("len", []) => return Ok(Value::count(items.len())),
        ("copy", []) => return Ok(Value::list(items)),
        ("contains", [item]) => return Ok(Bool(first(item).is_some())),
        ("index_of", [item]) => return Ok(first(item).map_or(Value::None, Value::count)),
        ("slice", &[Int(from), Int(to)]) => {
            return Ok(Value::list(items[bounds(from, to, items.len())?].to_vec()));
        }
        ("join", [between]) => {
            return Ok(Value::string(
                items.iter().map(Value::shown).collect::<Vec<_>>().join(&between.shown()),
            ));
        }
        ("pop", []) => return Ok(entries.pop().ok_or(Fault::EmptyList)?.get()),
        ("remove_at", [index]) => return Ok(entries.remove(place(index, items.len())?).get()),
        ("remove", [item]) => _ = first(item).map(|place| entries.remove(place)),
        ("push", [item]) => entries.push(Entry::new(Value::None, item.clone())),
        ("clear", []) => entries.clear(),
        ("insert" | "reverse", _) if list.open_loops.get() > 0 => return Err(Fault::InLoop),
        ("insert", [index, item]) => {
            entries.insert(place(index, items.len() + 1)?, Entry::new(Value::None, item.clone()))
        }
        ("reverse", []) => entries.reverse(),
        _ => panic!("lists have no `{name}`"),
    }
    Ok(Value::None)
}

fn of_map<'t>(name: &str, map: &Collection<'t>, arguments: &[Value<'t>]) -> Value<'t> {
    let keys: Vec<_> = map.entries.borrow().iter().map(|entry| entry.key.clone()).collect();
    match (name, arguments) {
        ("len", []) => Value::count(keys.len()),
        ("get", [key]) => map.entry(key).map_or(Value::None, |entry| entry.get()),
        ("contains", [key]) => Bool(keys.contains(key)),
        ("keys", []) => Value::list(keys),
        ("values", []) => Value::list(map.values()),
        ("copy", []) => Value::map(keys.into_iter().zip(map.values())),
        ("remove" | "clear", removed) => {
            map.entries.borrow_mut().retain(|entry| removed.first().is_some_and(|key| entry.key != *key));
            Value::None
        }
        _ => panic!("maps have no `{name}`"),
    }
}

fn of_string<'t>(name: &str, text: &str, arguments: &[Value<'t>]) -> Result<Value<'t>, Fault> {
    let letters: Vec<char> = text.chars().collect();
    Ok(match (name, arguments) {
        ("len", []) => Value::count(letters.len()),
        ("upper", []) => Value::string(text.to_uppercase()),
        ("lower", []) => Value::string(text.to_lowercase()),
        ("trim", []) => Value::string(text.trim()),
        ("to_int", []) => text.parse().map_or(Value::None, Int),
        ("slice", &[Int(from), Int(to)]) => {
            Value::string(String::from_iter(&letters[bounds(from, to, letters.len())?]))
        }
        ("contains", [part]) => Bool(text.contains(&part.shown())),
        ("starts_with", [part]) => Bool(text.starts_with(&part.shown())),
        ("split", [between]) => Value::list(text.split(&between.shown()).map(Value::string)),
        ("replace", [old, new]) => Value::string(text.replace(&old.shown(), &new.shown())),
        _ => panic!("strings have no `{name}`"),
    })
}

fn of_numbers<'t>(name: &str, arguments: &[Value<'t>]) -> Result<Value<'t>, Fault> {
    let whole = |float: f64| match i64::try_from(float as i128) {
        Ok(int) if !float.is_nan() => Ok(Int(int)),
        _ => Err(Fault::NoInt),
    };
    Ok(match (name, arguments) {
        ("floor", [Float(float)]) => whole(float.floor())?,
        ("ceil", [Float(float)]) => whole(float.ceil())?,
        ("round", [Float(float)]) => whole(float.round())?,
        ("abs", [Float(float)]) => Float(float.abs()),
        ("sqrt", [Float(float)]) => Float(float.sqrt()),
        ("abs", [Int(int)]) => Int(int.wrapping_abs()),
        ("sign", [Int(int)]) => Int(int.signum()),
        ("min", &[Int(a), Int(b)]) => Int(a.min(b)),
        ("max", &[Int(a), Int(b)]) => Int(a.max(b)),
        ("clamp", &[Int(int), Int(low), Int(high)]) => Int(int.clamp(low, high)),
        _ => panic!("numbers have no `{name}`"),
    })
}
