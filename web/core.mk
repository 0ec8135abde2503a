# Compiles the core to WebAssembly. It is read after build/Makefile, which lists the sources and has
# the rules for those that are generated. LIBRARIES is the folder from scripts/build-libraries.

WASM_FOLDERS = grammar lang runtime stdlib generated
WASM_SOURCES = platform/web.c $(patsubst $(srcdir)/%,%,$(wildcard $(srcdir)/web/core/*.c)) \
  $(filter $(WASM_FOLDERS:=/%.c),$(libtidalc_a_SOURCES) $(nodist_libtidalc_a_SOURCES))
WASM_OBJECTS = $(WASM_SOURCES:%.c=wasm/%.o)

WASM_CFLAGS = -O2 -std=c11 -D_GNU_SOURCE -I. -I$(srcdir) -isystem $(LIBRARIES)/include \
  -ffp-contract=off -fno-math-errno -msimd128 -mnontrapping-fptoint -msign-ext -mmutable-globals \
  '-DPACKAGE_VERSION="$(PACKAGE_VERSION)"' $(WARNINGS)

# The page calls these besides the functions that are marked WEB_EXPORT.
WASM_LDFLAGS = -O1 --no-entry -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=24MB -sINITIAL_MEMORY=32MB \
  -sEXPORTED_FUNCTIONS=_malloc,_free,_setThrew -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 -sWASM_BIGINT \
  -Wl,--wrap=apply,--wrap=thunk_force,--wrap=heap_collect \
  -L$(LIBRARIES)/lib -lgc -lgmp -lutf8proc -lkissfft-float

wasm/%.o: %.c $(srcdir)/web/core.mk | $(BUILT_SOURCES)
	$(AM_V_CC)$(MKDIR_P) $(@D) && emcc $(WASM_CFLAGS) -MMD -MP -c -o $@ $<

wasm/linked.wasm: $(WASM_OBJECTS)
	$(AM_V_CCLD)emcc -o $@ $^ $(WASM_LDFLAGS)

# A call can be suspended in page_suspend, also below a call that setjmp makes through JavaScript.
wasm/tidalc.wasm: wasm/linked.wasm
	$(AM_V_GEN)wasm-opt $< -o $@ --enable-simd --enable-nontrapping-float-to-int \
	  --enable-sign-ext --enable-mutable-globals --generate-dyncalls --asyncify -O2 --strip-debug \
	  '--pass-arg=asyncify-imports@env.page_suspend,env.invoke_*'

-include $(WASM_OBJECTS:.o=.d)
