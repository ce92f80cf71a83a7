# The tests of the firmware. To flash a node you need none of this: open its sketch in the Arduino IDE.
#
#   make test      runs the cores on this machine, under sanitizers
#   make sizes     prints what each core takes of an ATmega328P, and fails if that is too much
#   make sketches  builds the sketches for an Uno, with Debian's Arduino packages
#   make board     builds the emulator that tests/firmware.rs runs them on

BUILD ?= ../target/firmware
ARDUINO ?= /usr/share/arduino/hardware
CORES = pbus isr an10250
FLASH_LIMIT = 1536
RAM_LIMIT = 64

WARNINGS = -Wall -Wextra -Werror -Wshadow
STRICT = -std=c99 -pedantic -Wconversion $(WARNINGS)
AVR = -mmcu=atmega328p -Os
out = $(abspath $(BUILD))

.PHONY: test sizes sketches board
.SECONDARY:
.SECONDEXPANSION:
.DELETE_ON_ERROR:

core = $$*_node/$$*.c $$*_node/$$*.h Makefile

test: $(CORES:%=$(out)/%_test)
	for program in $^; do $$program || exit; done

$(out)/%_test: tests/%_test.c tests/check.h $(core) | $(out)
	$(CC) $(STRICT) -g -fsanitize=address,undefined -fno-sanitize-recover=all -I$*_node -o $@ $(filter %.c,$^)

sizes: $(CORES:%=$(out)/%_core.elf)
	avr-size $^ | awk 'NR > 1 { flash = $$1 + $$2; ram = $$2 + $$3; cores++; sub(".*/", "", $$6); \
	    print $$6 ": " flash " bytes of flash, " ram " of RAM"; over += flash >= $(FLASH_LIMIT) || ram >= $(RAM_LIMIT) } \
	    END { exit over || cores != $(words $^) }'

# A core, one instance of its state, and what they need of the compiler's libraries.
$(out)/%_core.elf: $(core) | $(out)
	echo '$(if $(filter isr,$*),isr_unit,$*_node) state;' | \
	    avr-gcc $(AVR) $(STRICT) -nostartfiles -include $*_node/$*.h -o $@ $< -x c -

sketches: $(CORES:%=$(out)/%_node.elf)

# The Arduino library has warnings of its own, so ours are looked for in a separate pass. Debian's copy of
# it does not compile without DECIMAL_DIG.
$(out)/%_node.elf: $$*_node/$$*_node.ino $(core) | $(out)
	avr-g++ $(AVR) $(WARNINGS) -std=gnu++11 -DF_CPU=16000000L -c -o /dev/null -include Arduino.h \
	    -I$(ARDUINO)/arduino/avr/cores/arduino -I$(ARDUINO)/arduino/avr/variants/standard -x c++ $<
	mkdir -p $(out)/$*
	arduino-builder -compile -hardware $(ARDUINO) -hardware /usr/share/arduino-builder -tools /usr/bin \
	    -fqbn arduino:avr:uno -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ -build-path $(out)/$* $<
	cp $(out)/$*/$*_node.ino.elf $@

board: $(out)/board

$(out)/board: tests/board.c Makefile | $(out)
	$(CC) -O2 $(WARNINGS) -isystem /usr/include/simavr -o $@ $< -lsimavr -lelf

$(out):
	mkdir -p $@
