#include "isr.h"

#include <string.h>

enum { READ_BIT = 0x80, ADDRESS_BITS = 0x7f, INVERSE = 0xff, CHECK_BYTES = 2 };
enum { ALLOWED_LATENESS_US = 1000, BITS_IN_CHARACTER = 10 };

/* Nothing marks a byte as a call. So a unit follows the others' transfers too, or it would take their
 * data for its own address. */
enum { IDLE, TAKING_WRITE, OTHER_CALLED, OTHER_TRANSFERRING };

/* The CRC table was never published. This is multidrop's default: polynomial 0x31, reflected. */
static uint8_t table(uint8_t index)
{
    uint8_t bit;

    for (bit = 0; bit < 8; bit++)
        index = (uint8_t)(index & 1 ? index >> 1 ^ 0x8c : index >> 1);
    return index;
}

void isr_init(isr_unit *unit, uint8_t address, uint32_t baud, isr_handler handler)
{
    memset(unit, 0, sizeof *unit);
    unit->address = address;
    unit->handler = handler;
    /* An answer takes one character. A master that gives up on it needs two to send its next byte. */
    unit->latest_answer_us = ALLOWED_LATENESS_US + BITS_IN_CHARACTER * UINT32_C(1500000) / baud;
}

/* Adds a byte to both checks, and returns it. */
static uint8_t checked(isr_unit *unit, uint8_t byte)
{
    unit->checksum ^= byte;
    unit->crc = table(unit->crc ^ byte);
    return byte;
}

static void put_checks(isr_unit *unit, uint8_t *place, uint8_t phase)
{
    place[0] = checked(unit, unit->checksum);
    place[1] = unit->crc ^ phase;
}

static uint8_t answer_call(isr_unit *unit, uint8_t call)
{
    uint8_t *packet = unit->reply + 1;
    uint8_t i;

    unit->checksum = unit->crc = 0xff;
    unit->reply[0] = checked(unit, table(call));
    if (!unit->handler(call & READ_BIT ? ISR_READ : ISR_CAN_WRITE, packet)) {
        unit->reply[0] ^= INVERSE;
        unit->phase ^= INVERSE;
        return 1;
    }
    if (!(call & READ_BIT)) {
        unit->state = TAKING_WRITE;
        unit->count = 0;
        return 1;
    }
    for (i = 0; i < ISR_PACKET; i++)
        checked(unit, packet[i]);
    put_checks(unit, packet + ISR_PACKET, unit->phase);
    unit->phase ^= INVERSE;
    return sizeof unit->reply;
}

static uint8_t end_write(isr_unit *unit)
{
    const uint8_t crc = unit->incoming[ISR_PACKET + 1];
    uint8_t i, phase;

    for (i = 0; i <= ISR_PACKET; i++)
        checked(unit, unit->incoming[i]);
    phase = crc ^ unit->crc;
    /* A right checksum, once added to itself, leaves zero. */
    if (unit->checksum != 0 || (phase != 0 && phase != INVERSE)) {
        unit->reply[0] = unit->reply[1] = 0;
        return CHECK_BYTES;
    }
    checked(unit, crc);
    put_checks(unit, unit->reply, phase);
    /* In the other phase it is a repeat, from a master that missed the acknowledgement. */
    if (phase == unit->phase) {
        unit->handler(ISR_WRITE, unit->incoming);
        unit->phase ^= INVERSE;
    }
    return CHECK_BYTES;
}

/* Whether the byte after a call to another unit is that unit's answer. Only its time can tell: an answer
 * may be damaged, and a master that scans may go on to any address. A null is the start of a purge. */
static bool is_answer(const isr_unit *unit, uint8_t byte, uint32_t now_us)
{
    return byte != 0 && (uint32_t)(now_us - unit->call_us) <= unit->latest_answer_us;
}

uint8_t isr_receive(isr_unit *unit, uint8_t byte, uint32_t now_us)
{
    switch (unit->state) {
    case TAKING_WRITE:
        /* There is no timeout. A master that gives up sends six nulls, which end any packet. */
        unit->incoming[unit->count++] = byte;
        if (unit->count < sizeof unit->incoming)
            return 0;
        unit->state = IDLE;
        return end_write(unit);
    case OTHER_TRANSFERRING:
        if (--unit->count == 0)
            unit->state = IDLE;
        return 0;
    case OTHER_CALLED:
        unit->state = IDLE;
        if (!is_answer(unit, byte, now_us))
            break;
        /* Unless it is clearly "not ready", data may follow. */
        if ((byte ^ table(unit->call)) != INVERSE) {
            unit->state = OTHER_TRANSFERRING;
            unit->count = unit->call & READ_BIT ? ISR_PACKET + CHECK_BYTES : ISR_PACKET + 2 * CHECK_BYTES;
        }
        return 0;
    default:
        break;
    }

    if ((byte & ADDRESS_BITS) == unit->address)
        return answer_call(unit, byte);
    if ((byte & ADDRESS_BITS) != 0) {
        unit->state = OTHER_CALLED;
        unit->call = byte;
        unit->call_us = now_us;
    }
    return 0;
}
