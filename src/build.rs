//! Chooses the network that is compiled in: the file that `ZEROIN_EVALFILE` names, or else our own.

use std::env;
use std::path::PathBuf;

fn main() {
    println!("cargo::rerun-if-env-changed=ZEROIN_EVALFILE");
    let chosen = env::var_os("ZEROIN_EVALFILE").filter(|path| !path.is_empty());
    let path = chosen.map_or("src/eval/network/built_in.znn".into(), PathBuf::from);
    if !path.is_file() {
        println!("cargo::error=ZEROIN_EVALFILE names {}, which is no file", path.display());
    }
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    println!("cargo::rustc-env=ZEROIN_NETWORK={}", package.join(path).display());
}
