# OpenBench's way to build an engine:  make EXE=name
# Add EVALFILE=FILE to compile another network in, and FEATURES=spsa to make the search's numbers
# UCI options.

EXE ?= zeroin
EVALFILE ?=
FEATURES ?=
SUFFIX := $(if $(filter Windows_NT,$(OS)),.exe)
BUILT := ../target/release/zeroin$(SUFFIX)

# Cargo takes a relative path from the package's folder, and not from this one.
IS_ABSOLUTE := $(filter /%,$(firstword $(EVALFILE)))$(findstring :,$(EVALFILE))
export ZEROIN_EVALFILE := $(if $(EVALFILE),$(if $(IS_ABSOLUTE),,$(CURDIR)/)$(EVALFILE))

# The engine reads the network once, so that a bad one fails the build, with its cause.
.PHONY: engine
engine:
	cargo build --release --locked --manifest-path ../Cargo.toml --target-dir ../target --features "$(FEATURES)"
	$(if $(EVALFILE),$(BUILT) eval --option "EvalFile=$(ZEROIN_EVALFILE)" --option Evaluator=Network)
	cp $(BUILT) $(EXE)$(SUFFIX)
