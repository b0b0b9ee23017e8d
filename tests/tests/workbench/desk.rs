//! A workbench whose storage is a string, and whose clock the test winds.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pantograph_spec::{Calculus, Language, RuleSet};
use pantograph_tests::tab::Backend;
use pantograph_workbench::{Host, Storage, Workbench};
use serde_json::Value;

#[derive(Default)]
pub struct World {
    pub text: Mutex<String>,
    /// Why nothing can be written, if that is so.
    pub fault: Mutex<Option<String>>,
    /// The milliseconds by which each look at the clock moves it on.
    pub tick: AtomicU64,
    /// How many nodes have been printed.
    pub printed: AtomicUsize,
    section_nodes: Option<usize>,
    now: AtomicU64,
}

struct Handle(Arc<World>);

impl Host for Handle {
    fn now(&self) -> Duration {
        let tick = self.0.tick.load(Ordering::Relaxed);
        Duration::from_millis(self.0.now.fetch_add(tick, Ordering::Relaxed))
    }

    fn section_nodes(&self) -> Option<usize> {
        self.0.section_nodes
    }

    fn has_printed(&self, nodes: usize) {
        self.0.printed.fetch_add(nodes, Ordering::Relaxed);
    }
}

impl Storage for Handle {
    fn read(&mut self) -> Result<String, String> {
        Ok(self.0.text.lock().unwrap().clone())
    }

    fn write(&mut self, program: &str) -> Result<String, String> {
        if let Some(fault) = self.0.fault.lock().unwrap().clone() {
            return Err(fault);
        }
        *self.0.text.lock().unwrap() = format!("{program}\n");
        self.read()
    }
}

pub struct Desk {
    pub workbench: Workbench,
    pub world: Arc<World>,
}

impl Desk {
    pub fn on(text: &str) -> Desk {
        Desk::under(RuleSet::REPAIRED, text)
    }

    pub fn under(rules: RuleSet, text: &str) -> Desk {
        Desk::with(Calculus::new(Language::core(), rules), text)
    }

    pub fn with(calculus: Calculus, text: &str) -> Desk {
        Desk::in_sections(calculus, text, None)
    }

    pub fn in_sections(calculus: Calculus, text: &str, section_nodes: Option<usize>) -> Desk {
        let world = World { text: Mutex::new(text.into()), section_nodes, ..World::default() };
        let world = Arc::new(world);
        let (host, storage) = (Handle(world.clone()), Box::new(Handle(world.clone())));
        let workbench = Workbench::open(host, calculus, "program.pg", text, Some(storage));
        Desk { workbench: workbench.unwrap(), world }
    }

    pub fn saved(&self) -> String {
        self.world.text.lock().unwrap().clone()
    }
}

impl Backend for Desk {
    #[track_caller]
    fn ask(&self, name: &str, request: Value) -> Value {
        serde_json::from_str(&self.workbench.answer(name, &request.to_string()).unwrap()).unwrap()
    }
}
