#include "check.h"
#include "isr.h"

enum { CHARACTER_US = 260, TIMEOUT_US = CHARACTER_US + 1000 };

#define PURGE "00 00 00 00 00 00"
#define NORMAL_READ "2f 01 02 03 04 d4 e7"
#define INVERTED_READ "2f 01 02 03 04 d4 18"

static isr_unit unit;
static uint32_t now_us;
static bool is_ready;
static char stored[LONGEST_TEXT];

static bool handle(isr_event event, uint8_t data[ISR_PACKET])
{
    if (event == ISR_READ)
        memcpy(data, "\1\2\3\4", ISR_PACKET);
    if (event == ISR_WRITE)
        append_bytes(stored, data, ISR_PACKET);
    return is_ready;
}

static void power_up(void)
{
    isr_init(&unit, 12, 38400, handle);
    is_ready = true;
    stored[0] = 0;
    /* The clock wraps after the first byte. */
    now_us = UINT32_MAX - CHARACTER_US;
}

/* Plays bytes back to back, and returns all that the unit says. */
static const char *hear(const char *bytes)
{
    static char said[LONGEST_TEXT];
    int byte;

    said[0] = 0;
    while ((byte = take_character(&bytes)) >= 0)
        append_bytes(said, unit.reply, isr_receive(&unit, (uint8_t)byte, now_us += CHARACTER_US));
    return said;
}

static void reads_alternate_in_phase(void)
{
    CHECK_TEXT(hear("8c"), NORMAL_READ);
    CHECK_TEXT(hear("8c"), INVERTED_READ);
    CHECK_TEXT(hear("8c"), NORMAL_READ);
}

static void writes_alternate_in_phase(void)
{
    CHECK_TEXT(hear("0c"), "a3");
    CHECK_TEXT(hear("01 02 03 04 58 5f"), "5f 9a");
    CHECK_TEXT(hear("0c"), "a3");
    CHECK_TEXT(hear("01 02 03 04 58 a0"), "a0 d1");
    CHECK_TEXT(stored, "01 02 03 04 01 02 03 04");
}

static void a_repeated_write_is_acknowledged_and_stored_once(void)
{
    CHECK_TEXT(hear("0c 01 02 03 04 58 5f"), "a3 5f 9a");
    CHECK_TEXT(hear(PURGE " 0c 01 02 03 04 58 5f"), "a3 5f 9a");
    CHECK_TEXT(stored, "01 02 03 04");
    CHECK_TEXT(hear("8c"), INVERTED_READ);
}

static void not_ready_is_a_whole_transfer(void)
{
    is_ready = false;
    CHECK_TEXT(hear("8c"), "d0");
    CHECK_TEXT(hear("0c"), "5c");
    CHECK_TEXT(hear("8c"), "d0");
    is_ready = true;
    CHECK_TEXT(hear("8c"), INVERTED_READ);
}

static void a_write_with_any_bit_wrong_is_rejected(void)
{
    for (int bit = 0; bit < 48; bit++) {
        uint8_t packet[] = {1, 2, 3, 4, 0x58, 0x5f};
        char write[LONGEST_TEXT] = "0c";

        packet[bit / 8] ^= (uint8_t)(1 << bit % 8);
        append_bytes(write, packet, sizeof packet);
        CHECK_TEXT(hear(write), "a3 00 00");
    }
    CHECK_TEXT(stored, "");
    CHECK_TEXT(hear("8c"), NORMAL_READ);
}

static void a_purge_ends_a_write_that_was_cut(void)
{
    CHECK_TEXT(hear("0c " PURGE), "a3 00 00");
    CHECK_TEXT(hear("0c 01 02 03 04 58 " PURGE), "a3 00 00");
    CHECK_TEXT(stored, "");
    CHECK_TEXT(hear("8c"), NORMAL_READ);
}

static void another_units_data_is_no_call(void)
{
    /* Unit 13 is read, written to and not ready. Then its answer is damaged. */
    CHECK_TEXT(hear("8d 71 8c 0c 8c 0c 8c 8c"), "");
    CHECK_TEXT(hear("8c"), NORMAL_READ);
    CHECK_TEXT(hear("0d fd 8c 0c 8c 0c 8c 0c 8c 8c"), "");
    CHECK_TEXT(hear("8c"), INVERTED_READ);
    CHECK_TEXT(hear("8d 8e 8c"), NORMAL_READ);
    CHECK_TEXT(hear("8d 8c 8c 0c 8c 0c 8c 8c"), "");
    CHECK_TEXT(hear("8c"), INVERTED_READ);
}

static void a_call_to_an_absent_unit_does_not_hide_the_next(void)
{
    CHECK_TEXT(hear("0d " PURGE " 8c"), NORMAL_READ);
    /* With no purge, as in a scan. After two of these calls, 8c would be a right answer. */
    for (unsigned call = 0; call <= 0xff; call++) {
        if ((call & 0x7f) == 12)
            continue;
        isr_receive(&unit, (uint8_t)call, now_us += CHARACTER_US);
        now_us += TIMEOUT_US;
        CHECK(strncmp(hear("8c"), "2f", 2) == 0);
    }
}

static void after_noise_it_answers_the_first_repeat_at_the_latest(void)
{
    for (int burst = 0; burst < 20000; burst++) {
        for (uint32_t left = random_below(40); left > 0; left--)
            isr_receive(&unit, (uint8_t)random_below(256), now_us += CHARACTER_US + random_below(2000));
        stored[0] = 0;
        hear(PURGE);
        CHECK(strncmp(hear("8c"), "2f", 2) == 0 || strncmp(hear(PURGE " 8c"), "2f", 2) == 0);
    }
}

int main(void)
{
    RUN(reads_alternate_in_phase);
    RUN(writes_alternate_in_phase);
    RUN(a_repeated_write_is_acknowledged_and_stored_once);
    RUN(not_ready_is_a_whole_transfer);
    RUN(a_write_with_any_bit_wrong_is_rejected);
    RUN(a_purge_ends_a_write_that_was_cut);
    RUN(another_units_data_is_no_call);
    RUN(a_call_to_an_absent_unit_does_not_hide_the_next);
    RUN(after_noise_it_answers_the_first_repeat_at_the_latest);
}
