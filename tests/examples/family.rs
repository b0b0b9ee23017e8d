//! Prints a benchmark's program: `family callers 1000000`.

use pantograph_tests::families;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [name, nodes] = &arguments[..] else { panic!("usage: family NAME NODES") };
    let family = families::ALL.iter().find(|family| family.name == name).expect("no such family");
    println!("{}", (family.program)(nodes.parse().expect("NODES is a number")));
}
