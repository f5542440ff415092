//! The search allocates for each iteration's report, and never for a node.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

static ALLOCATIONS: AtomicU64 = AtomicU64::new(0);

struct Counting;

// SAFETY: every call is passed on unchanged to the system's allocator.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn half_a_million_more_nodes_cost_a_few_reports() {
    let count = |evaluator: &str, nodes: u64| {
        let commands = format!("setoption name Evaluator value {evaluator}\ngo nodes {nodes}\n");
        let before = ALLOCATIONS.load(Relaxed);
        zeroin::serve(commands.as_bytes(), std::io::sink()).unwrap();
        ALLOCATIONS.load(Relaxed) - before
    };
    for evaluator in ["Tables", "Network"] {
        // The first use of an evaluator may set up what later ones share.
        count(evaluator, 1);
        let (small, large) = (count(evaluator, 10_000), count(evaluator, 510_000));
        assert!(large < small + 1000, "{evaluator}: {small} allocations, then {large}");
    }
}
