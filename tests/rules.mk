# The targets for developers: test, lint, fuzz and bench. The Makefile includes this.
WITH_PATH = PATH="$(abspath $(BUILD))/bin:$(abspath $(BUILD))/tests:$$PATH"

BENCH_PROGRAMS := $(patsubst tests/bench/%.c,$(BUILD)/tests/%,$(wildcard tests/bench/*.c))

$(BENCH_PROGRAMS): $(BUILD)/tests/%: $(BUILD)/obj/tests/bench/%.o $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK)

bench: all $(BENCH_PROGRAMS)
	@$(WITH_PATH) tests/bench/run.sh $(BUILD)/bench $(SECTIONS)
