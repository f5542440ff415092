# OpenBench's way to build an engine:  make EXE=name
# Add FEATURES=spsa to make the search's numbers UCI options.

EXE ?= zeroin
FEATURES ?=
SUFFIX := $(if $(filter Windows_NT,$(OS)),.exe)

.PHONY: engine
engine:
	cargo build --release --locked --manifest-path ../Cargo.toml --target-dir ../target --features "$(FEATURES)"
	cp ../target/release/zeroin$(SUFFIX) $(EXE)$(SUFFIX)
