# make              checks the development
# make closed       checks that nothing in it rests on an axiom or on an admitted proof
# make test         compares the code that is extracted from it with the Rust
# make source-bugs  checks that the comparison catches the bugs planted in the Rust's source

# The random edits in each language, and their seed.
EDITS = 5000
SEED = 0

# From the workspace's root, Cargo shares its build with `cargo test`.
COMPARE = cd .. && cargo run --quiet --example model -- proofs/_build/driver --edits $(EDITS) --seed $(SEED)

all: Makefile.coq
	$(MAKE) -f Makefile.coq

closed: all
	./closed

test: driver
	$(COMPARE)

source-bugs: driver
	$(COMPARE) --source-bugs

driver: all
	mkdir -p _build
	cp Driver/* _build
	cd _build && coqc -Q .. Pantograph Extract.v
	cd _build && ocamlopt -o driver model.mli model.ml read.ml view.ml main.ml

clean: Makefile.coq
	$(MAKE) -f Makefile.coq cleanall
	rm -rf Makefile.coq Makefile.coq.conf _build

Makefile.coq: _CoqProject
	coq_makefile -f _CoqProject -o $@

.PHONY: all closed test source-bugs driver clean
