#include "check.h"
#include "pbus.h"

enum { CHARACTER_US = 4167, QUIET_US = 8500 };
enum { UNANSWERED = 0x11, TOO_LONG = 0x12 };

static pbus_node node;
static uint32_t now_us;
static uint8_t commands_run;

static bool handle(pbus_message *message)
{
    const uint8_t command = message->code;

    message->code = PBUS_ROK;
    message->length = command == TOO_LONG ? PBUS_MAX_DATA + 1 : 1;
    message->data[0] = ++commands_run;
    return command != UNANSWERED;
}

static void power_up(void)
{
    pbus_init(&node, 5, 2400, handle);
    commands_run = 0;
    /* The clock wraps inside the first packet. */
    now_us = UINT32_MAX - QUIET_US - CHARACTER_US - 1;
}

/* Plays bytes back to back, and returns all that the node says. */
static const char *after(uint32_t pause_us, const char *bytes)
{
    static char said[LONGEST_TEXT];
    int byte;

    said[0] = 0;
    now_us += pause_us;
    while ((byte = take_character(&bytes)) >= 0)
        append_bytes(said, node.reply, pbus_receive(&node, (uint8_t)byte, now_us += CHARACTER_US));
    return said;
}

static const char *ask(const char *bytes)
{
    return after(QUIET_US, bytes);
}

static void the_published_exchanges(void)
{
    CHECK_TEXT(ask("50 5e 52"), "02 60 69 10 25");
    CHECK_TEXT(ask("53 5f de 6f 54 ad"), "03 6f de 6f 54 ed");
    CHECK_TEXT(ask("50 5b 55"), "03 6f de 6f 54 ed");
    CHECK_TEXT(ask("50 5d 53"), "06 60 00 00 04 00 04 00 92");
    CHECK_TEXT(ask("50 58 58"), "00 60 a0");
    CHECK(commands_run == 0);
}

static void a_ping_of_each_length_is_echoed(void)
{
    for (unsigned length = 0; length <= PBUS_MAX_DATA; length++) {
        char request[LONGEST_TEXT], reply[LONGEST_TEXT];

        sprintf(request, "5%x 5f", length);
        sprintf(reply, "0%x 6f", length);
        for (unsigned i = 0; i < length; i++) {
            append_character(request, 0xff);
            append_character(reply, 0xff);
        }
        /* Each FF takes one from the sum, and the length gives it back. */
        CHECK_TEXT(ask(strcat(request, " 51")), strcat(reply, " 91"));
    }
}

static void each_counter_counts_its_own_packets(void)
{
    CHECK_TEXT(ask("50 5e 53"), "");
    CHECK_TEXT(ask("60 5e 42 02 60 69 10 25"), "");
    CHECK_TEXT(ask("50 11 9f"), "");
    CHECK_TEXT(ask("50 5d 53"), "06 60 01 00 04 00 02 00 93");
    CHECK_TEXT(ask("50 5c 54"), "00 60 a0");
    for (int i = 0; i < 0x101; i++)
        ask("50 58 58");
    CHECK_TEXT(ask("50 5d 53"), "06 60 00 00 02 01 02 01 94");
}

static void clast_repeats_the_last_reply_and_runs_nothing(void)
{
    CHECK_TEXT(ask("50 5b 55"), "");
    CHECK_TEXT(ask("50 10 a0"), "01 60 01 9e");
    CHECK_TEXT(ask("50 11 9f"), "");
    CHECK_TEXT(ask("50 12 9e"), "");
    CHECK_TEXT(ask("61 5f 07 39"), "");
    CHECK_TEXT(ask("50 5b 55"), "01 60 01 9e");
    CHECK(commands_run == 3);
}

static void a_pause_of_over_200_us_starts_a_new_packet(void)
{
    ask("50");
    CHECK_TEXT(after(200, "58 58"), "00 60 a0");
    ask("50");
    CHECK_TEXT(after(201, "58 58"), "");
    ask("5f 5f 01");
    CHECK_TEXT(after(201, "50 58 58"), "00 60 a0");
}

static void data_after_a_damaged_length_is_no_packet(void)
{
    /* A ping whose first byte was 54, and whose data ends in a whole command. */
    CHECK_TEXT(ask("50 5f 00 50 10 a0 4d"), "");
    CHECK(commands_run == 0);
    CHECK_TEXT(ask("50 5d 53"), "06 60 01 00 01 00 01 00 97");
}

static void a_node_needs_no_commands_of_its_own(void)
{
    pbus_init(&node, 15, 2400, NULL);
    CHECK_TEXT(ask("f0 10 00"), "");
    CHECK_TEXT(ask("f0 58 b8"), "00 60 a0");
}

static void noise_never_leaves_it_deaf(void)
{
    for (int burst = 0; burst < 20000; burst++) {
        for (uint32_t left = random_below(40); left > 0; left--)
            pbus_receive(&node, (uint8_t)random_below(256), now_us += CHARACTER_US + random_below(220));
        CHECK_TEXT(ask("50 5e 52"), "02 60 69 10 25");
    }
}

int main(void)
{
    RUN(the_published_exchanges);
    RUN(a_ping_of_each_length_is_echoed);
    RUN(each_counter_counts_its_own_packets);
    RUN(clast_repeats_the_last_reply_and_runs_nothing);
    RUN(a_pause_of_over_200_us_starts_a_new_packet);
    RUN(data_after_a_damaged_length_is_no_packet);
    RUN(a_node_needs_no_commands_of_its_own);
    RUN(noise_never_leaves_it_deaf);
}
