/* An Arduino Uno on simavr, with its UART on a wire whose other end is a pty.
 *
 *     board ELF LINK BAUD 8|9 [echo]
 *
 * LINK becomes a link to the pty. Nine bits use multidrop's escapes. With `echo`, each end hears itself.
 * It prints what happens on the wire, with times in cycles, and leaves the judging to tests/firmware.rs:
 *
 *     master START END    node START END    enable START END
 *
 * It obeys lines on stdin, answers each with "done NUMBER", and ends when stdin does:
 *
 *     peek ADDRESS    the answer is the register there
 *     button LEVEL    sets pin 3
 *     pause US        delays the second character that the master sends from now on
 *     wait MS         answers when that much has passed on the board's clock
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

typedef avr_cycle_count_t cycles;

enum { HZ = 16000000, US = HZ / 1000000, MS = 1000 * US, NINTH_BIT = 0x100, QUEUE = 8192 };
enum { ENABLE_PIN = 2, BUTTON_PIN = 3 };
enum { UCSR0A = 0xc0, UCSR0B = 0xc1, UBRR0L = 0xc4, UBRR0H = 0xc5 };
enum { U2X0 = 1 << 1, TXB80 = 1 << 0, RXB80 = 1 << 1, UCSZ02 = 1 << 2, UDRIE0 = 1 << 5 };
/* How soon a master can follow what it hears, and a pause that is long to any node. */
enum { REACTION = 100 * US, LONG_PAUSE = 20 * MS };

static avr_t *avr;
static avr_uart_t *uart;
static int pty;
static bool has_nine_bits, has_echo;
static cycles master_bit, master_character;

/* The master's characters that are not on the wire yet, each with the quiet before it. */
static struct { uint16_t character; cycles pause; } queue[QUEUE];
static unsigned queued, played, paused_index;
static cycles ordered_pause, master_end, node_end;

static void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "board: cannot %s\n", what);
        exit(1);
    }
}

static cycles later(cycles one, cycles other)
{
    return one > other ? one : other;
}

static cycles wall_clock(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (cycles)now.tv_sec * HZ + (cycles)now.tv_nsec * US / 1000;
}

static void report(const char *what, cycles start, cycles end)
{
    printf("%s %" PRIu64 " %" PRIu64 "\n", what, start, end);
}

static cycles node_bit(void)
{
    return (avr->data[UBRR0H] * 256u + avr->data[UBRR0L] + 1) * (avr->data[UCSR0A] & U2X0 ? 8 : 16);
}

static cycles node_character(void)
{
    return node_bit() * (avr->data[UCSR0B] & UCSZ02 ? 11 : 10);
}

static cycles reach_node(avr_t *core, cycles when, void *parameter)
{
    const uintptr_t character = (uintptr_t)parameter;

    (void)when;
    /* simavr has no ninth bit, and would hold the byte back for another character's time. */
    core->data[UCSR0B] = (core->data[UCSR0B] & ~RXB80) | (character & NINTH_BIT ? RXB80 : 0);
    uart->cycles_per_byte = 1;
    avr_raise_irq(uart->io.irq + UART_IRQ_INPUT, character & 0xff);
    uart->cycles_per_byte = node_character();
    return 0;
}

static cycles reach_master(avr_t *core, cycles when, void *parameter)
{
    const uintptr_t character = (uintptr_t)parameter;
    uint8_t bytes[3];
    ssize_t length = 0;

    (void)core, (void)when;
    if (has_nine_bits && character >= 0xff)
        bytes[length++] = 0xff;
    if (character & NINTH_BIT)
        bytes[length++] = 0;
    bytes[length++] = character & 0xff;
    require(write(pty, bytes, length) == length, "write to the pty");
    return 0;
}

/* A UART has a character in the middle of its stop bit. */
static void deliver(uintptr_t character, cycles end, bool to_node, bool to_master)
{
    if (to_node)
        avr_cycle_timer_register(avr, end - master_bit / 2 - avr->cycle, reach_node, (void *)character);
    if (to_master)
        avr_cycle_timer_register(avr, end - avr->cycle, reach_master, (void *)character);
}

static void node_sends(avr_irq_t *irq, uint32_t byte, void *parameter)
{
    /* simavr has no transmit buffer. In a real one, a byte from the interrupt would be waiting already. */
    const bool was_waiting = avr->data[UCSR0B] & UDRIE0 && avr->cycle < node_end + node_bit();
    const cycles start = was_waiting ? node_end : avr->cycle;
    const bool ninth_bit = avr->data[UCSR0B] & UCSZ02 && avr->data[UCSR0B] & TXB80;

    (void)irq, (void)parameter;
    /* simavr's own figure always includes a parity bit. */
    uart->cycles_per_byte = node_character();
    node_end = start + node_character();
    report("node", start, node_end);
    deliver(byte | (ninth_bit ? NINTH_BIT : 0), node_end, has_echo, true);
}

static void enable_moves(avr_irq_t *irq, uint32_t level, void *parameter)
{
    static cycles on_since;

    (void)irq, (void)parameter;
    if (level && !on_since)
        on_since = avr->cycle;
    if (!level && on_since) {
        report("enable", on_since, avr->cycle);
        on_since = 0;
    }
}

static cycles master_sends(avr_t *core, cycles when, void *parameter)
{
    (void)core, (void)parameter;
    master_end = when + master_character;
    report("master", when, master_end);
    deliver(queue[played++ % QUEUE].character, master_end, true, has_echo);
    if (played == queued)
        return 0;
    return master_end + (played == paused_index ? ordered_pause : queue[played % QUEUE].pause);
}

/* Returns the character that this byte completes, or -1. */
static int unescape(uint8_t byte)
{
    static enum { PLAIN, AFTER_FF, AFTER_FF_00 } state;
    const int before = state;

    if (!has_nine_bits)
        return byte;
    state = before == PLAIN && byte == 0xff ? AFTER_FF : before == AFTER_FF && byte == 0 ? AFTER_FF_00 : PLAIN;
    return state != PLAIN ? -1 : before == AFTER_FF_00 ? byte | NINTH_BIT : byte;
}

/* The master's pauses are taken from the wall clock, so that they last even when the emulator lags. */
static void read_master(void)
{
    static cycles wire_free;
    uint8_t bytes[256];
    const ssize_t length = read(pty, bytes, sizeof bytes);
    const cycles now = wall_clock();
    const bool was_idle = played == queued;

    for (ssize_t i = 0; i < length; i++) {
        const int character = unescape(bytes[i]);
        const cycles pause = later(now, wire_free) - wire_free;

        if (character < 0)
            continue;
        require(queued - played < QUEUE, "queue so much");
        queue[queued % QUEUE].character = character;
        queue[queued++ % QUEUE].pause = pause < LONG_PAUSE ? pause : LONG_PAUSE;
        wire_free = later(now, wire_free) + master_character;
    }
    if (was_idle && played != queued) {
        const cycles start = later(avr->cycle + REACTION, master_end + queue[played % QUEUE].pause);

        avr_cycle_timer_register(avr, start - avr->cycle, master_sends, NULL);
    }
}

static void run_for(cycles time)
{
    for (const cycles end = avr->cycle + time; avr->cycle < end;)
        require(avr_run(avr) == cpu_Running, "go on: the firmware has stopped");
}

static avr_irq_t *pin(int number)
{
    return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('D'), number);
}

static cycles end_wait(avr_t *core, cycles when, void *parameter)
{
    (void)core, (void)when, (void)parameter;
    puts("done 0");
    return 0;
}

/* Returns false at the end of stdin. */
static bool obey(void)
{
    char line[64];
    int number, answer = 0;

    if (!fgets(line, sizeof line, stdin))
        return false;
    if (sscanf(line, "peek %i", &number) == 1) {
        answer = avr->data[number & 0xff];
    } else if (sscanf(line, "button %i", &number) == 1) {
        avr_ioport_external_t held = {.name = 'D', .mask = 1 << BUTTON_PIN, .value = number << BUTTON_PIN};

        /* Or the pull-up would win at the next write to the port. */
        avr_ioctl(avr, AVR_IOCTL_IOPORT_SET_EXTERNAL('D'), &held);
        avr_raise_irq(pin(BUTTON_PIN), number);
    } else if (sscanf(line, "pause %i", &number) == 1) {
        paused_index = queued + 1;
        ordered_pause = (cycles)number * US;
    } else {
        require(sscanf(line, "wait %i", &number) == 1, "understand that line");
        avr_cycle_timer_register(avr, (cycles)number * MS, end_wait, NULL);
        return true;
    }
    printf("done %d\n", answer);
    return true;
}

static void power_up(const char *path)
{
    static elf_firmware_t firmware;

    avr = avr_make_mcu_by_name("atmega328p");
    require(avr && avr_init(avr) == 0 && elf_read_firmware(path, &firmware) == 0, "load the firmware");
    firmware.frequency = HZ;
    avr_load_firmware(avr, &firmware);
    for (avr_io_t *io = avr->io_port; io; io = io->next)
        if (strcmp(io->kind, "uart") == 0)
            uart = (avr_uart_t *)io;
    /* By default it sleeps when polled, and copies its output to stdout. */
    uart->flags = 0;
    avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, node_sends, NULL);
    avr_irq_register_notify(pin(ENABLE_PIN), enable_moves, NULL);
    run_for(10 * MS);
}

static void make_pty(const char *link)
{
    struct termios modes;
    int far_end;

    pty = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    require(pty >= 0 && grantpt(pty) == 0 && unlockpt(pty) == 0, "make a pty");
    /* It stays open, so that one program after another may use it. */
    far_end = open(ptsname(pty), O_RDWR | O_NOCTTY);
    require(tcgetattr(far_end, &modes) == 0, "open the pty");
    cfmakeraw(&modes);
    require(tcsetattr(far_end, TCSANOW, &modes) == 0 && symlink(ptsname(pty), link) == 0, "offer the pty");
}

int main(int count, char **arguments)
{
    require(count >= 5 && atoi(arguments[3]) > 0, "start: give ELF LINK BAUD 8|9 [echo]");
    has_nine_bits = strcmp(arguments[4], "9") == 0;
    has_echo = count > 5;
    master_bit = HZ / atoi(arguments[3]);
    master_character = (cycles)HZ * (has_nine_bits ? 11 : 10) / atoi(arguments[3]);
    setvbuf(stdin, NULL, _IONBF, 0);
    setvbuf(stdout, NULL, _IOLBF, 0);
    power_up(arguments[1]);
    make_pty(arguments[2]);
    puts("ready");

    for (cycles before = wall_clock();;) {
        struct pollfd inputs[] = {{.fd = pty, .events = POLLIN}, {.fd = STDIN_FILENO, .events = POLLIN}};
        const cycles now = wall_clock();

        /* Lost time is forgotten. So load slows the node down, and changes no count of cycles. */
        run_for(now - before < MS ? now - before : MS);
        before = now;
        ppoll(inputs, 2, &(struct timespec){.tv_nsec = 50000}, NULL);
        if (inputs[0].revents)
            read_master();
        if (inputs[1].revents && !obey())
            break;
    }
    /* For the end of a reply that nobody waited for. */
    run_for(100 * MS);
}
