//! The emitter, driven as a front end would drive it, with no source at all.

use super::*;
use crate::cpu::baker::BakerProgram;
use crate::cpu::{Header, Program, SourceMap};
use crate::device::signal::Signal;
use crate::{Cartridge, Console, Options, Status};

const INT: Option<Type> = Some(Type::Int);

fn print(emitter: &mut Emitter, term: &Term) -> Emitted {
    emitter.push(&Term::new(TermKind::Signal(Signal::PRINT, vec![term.clone()]), None))
}

fn printed_by(emitter: Emitter) -> Emitted<String> {
    let Linked { instructions, .. } = emitter.finish()?;
    let program =
        BakerProgram { header: Header::new((8, 8)), instructions, source_map: SourceMap::default() };
    let cartridge = Cartridge::from_bytes("emitted.img", &program.image().unwrap()).unwrap();
    let mut console = Console::new(&cartridge, Options::default());
    console.step(&[]);
    assert_eq!((console.status(), console.values()), (Status::Halted, Vec::new()), "{:?}", console.fault());
    Ok(String::from_utf8_lossy(console.output()).into_owned())
}

#[test]
fn a_routine_calls_itself() -> Emitted {
    let mut emitter = Emitter::default();
    let (factorial, recurse) = (emitter.code.named_label(), emitter.code.label());
    let call = |argument: Term| Term::new(TermKind::Call(factorial, vec![argument]), INT);
    let calculate =
        |operator, a: &Term, b: Term| Term::new(TermKind::Arithmetic(operator, a.clone(), b), INT);

    emitter.begin_routine(Span::default(), factorial)?;
    let n = emitter.receive_arguments(&[(Span::default(), INT)])?.remove(0);
    emitter.branch(
        &Term::new(TermKind::Compare(Relation::Greater, n.clone(), Term::int(1)), None),
        true,
        recurse,
    )?;
    emitter.push(&Term::int(1))?;
    emitter.leave_routine()?;
    emitter.code.place(recurse);
    emitter.push(&calculate(Operator::Mul, &n, call(calculate(Operator::Sub, &n, Term::int(1)))))?;
    emitter.leave_routine()?;
    emitter.end_routine();

    print(&mut emitter, &call(Term::int(5)))?;
    assert_eq!(printed_by(emitter)?, "120\n");
    Ok(())
}

#[test]
fn operands_are_read_from_left_to_right_unless_a_front_end_asks_otherwise() -> Emitted {
    let mut emitter = Emitter::default();
    let count = emitter.global(Span::default(), INT, Value::Int(0))?;
    let bump = emitter.code.named_label();
    emitter.begin_routine(Span::default(), bump)?;
    emitter.assign(&count, Some(Operator::Add), &Term::int(1))?;
    emitter.push(&count)?;
    emitter.leave_routine()?;
    emitter.end_routine();
    let bump = Term::new(TermKind::Call(bump, Vec::new()), INT);

    print(&mut emitter, &Term::new(TermKind::Compare(Relation::Less, count.clone(), bump.clone()), None))?;
    emitter.assign(&count, Some(Operator::Add), &bump)?;
    print(&mut emitter, &count)?;
    emitter.accumulate(&count, Operator::Add, &bump)?;
    print(&mut emitter, &count)?;
    assert_eq!(printed_by(emitter)?, "true\n3\n8\n");
    Ok(())
}
