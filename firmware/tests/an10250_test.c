#include "an10250.h"
#include "check.h"

enum { ACK_TIMEOUT_US = 100000 };

static an10250_node node;
static uint8_t buffer[5];
static uint32_t now_us;
static bool accepts;
static int frames;
static char last_frame[LONGEST_TEXT];

static bool handle(const uint8_t *data, uint16_t length)
{
    frames++;
    last_frame[0] = 0;
    append_bytes(last_frame, data, length);
    return accepts;
}

static void power_up(void)
{
    an10250_init(&node, 0x75, buffer, sizeof buffer, handle);
    accepts = true;
    frames = 0;
    /* The clock wraps during the first wait for an ACK. */
    now_us = UINT32_MAX;
}

/* Plays characters, and returns all that the node then has to say. */
static const char *hear(const char *characters)
{
    static char said[LONGEST_TEXT];
    an10250_character due;
    int character;

    said[0] = 0;
    while ((character = take_character(&characters)) >= 0)
        an10250_receive(&node, (an10250_character)character, now_us);
    while (an10250_transmit(&node, &due, now_us))
        append_character(said, due);
    return said;
}

static void send_empty_frame(void)
{
    CHECK(an10250_send(&node, 0x7f, NULL, 0));
    CHECK_TEXT(hear(""), "7f* 60*");
}

static void a_frame_may_hold_any_byte_or_none(void)
{
    CHECK_TEXT(hear("75* 60 61 75 ff 00 60*"), "61*");
    CHECK_TEXT(last_frame, "60 61 75 ff 00");
    CHECK_TEXT(hear("75* 60*"), "61*");
    CHECK_TEXT(last_frame, "");
    CHECK(frames == 2);
}

static void what_is_not_a_whole_frame_of_its_own_gets_no_ack(void)
{
    CHECK_TEXT(hear("76* 75 01 60*"), "");
    CHECK_TEXT(hear("75 01 60*"), "");
    CHECK_TEXT(hear("75* 01 76* 02 60*"), "");
    CHECK_TEXT(hear("75* 01 61* 02 60*"), "");
    CHECK_TEXT(hear("75* 01 ff* 02 60*"), "");
    CHECK_TEXT(hear("75* 01 02 03 04 05 06 60*"), "");
    CHECK(frames == 0);
}

static void a_frame_is_delivered_once_and_from_its_last_address(void)
{
    CHECK_TEXT(hear("75* 01 75* 02 60*"), "61*");
    CHECK_TEXT(hear("60*"), "");
    CHECK_TEXT(last_frame, "02");
    CHECK(frames == 1);
}

static void the_application_may_withhold_the_ack(void)
{
    accepts = false;
    CHECK_TEXT(hear("75* 01 60*"), "");
    CHECK(frames == 1);
}

static void a_frame_is_sent_once_and_acknowledged(void)
{
    static const uint8_t data[] = {0x60, 0x00, 0xff};

    CHECK(!an10250_send(&node, 0x6f, data, 1) && !an10250_send(&node, 0x80, data, 1));
    CHECK(an10250_poll(&node, now_us) == AN10250_NOTHING_SENT);
    CHECK(an10250_send(&node, 0x70, data, sizeof data) && !an10250_send(&node, 0x71, data, 1));
    CHECK_TEXT(hear(""), "70* 60 00 ff 60*");
    CHECK(!an10250_send(&node, 0x71, data, 1));
    hear("61");
    CHECK(an10250_poll(&node, now_us += ACK_TIMEOUT_US) == AN10250_AWAITING_ACK);
    CHECK_TEXT(hear("61*"), "");
    CHECK(an10250_poll(&node, now_us + 1) == AN10250_ACKNOWLEDGED);
}

static void a_late_ack_or_another_frames_does_not_count(void)
{
    send_empty_frame();
    now_us += ACK_TIMEOUT_US + 1;
    CHECK_TEXT(hear("61*"), "");
    CHECK(an10250_poll(&node, now_us) == AN10250_UNACKNOWLEDGED);
    send_empty_frame();
    hear("71* 60* 61*");
    CHECK(an10250_poll(&node, now_us) == AN10250_UNACKNOWLEDGED);
}

static void an_ack_goes_before_a_frame_that_waits(void)
{
    CHECK(an10250_send(&node, 0x70, NULL, 0));
    CHECK_TEXT(hear("75* 60*"), "61* 70* 60*");
}

static void noise_never_leaves_it_deaf(void)
{
    for (int burst = 0; burst < 20000; burst++) {
        hear("75*");
        for (uint32_t left = random_below(12); left > 0; left--)
            an10250_receive(&node, (an10250_character)random_below(random_below(8) ? 0x100 : 0x200), now_us);
        CHECK_TEXT(hear("75* 2a 60*"), "61*");
        CHECK_TEXT(last_frame, "2a");
    }
}

int main(void)
{
    RUN(a_frame_may_hold_any_byte_or_none);
    RUN(what_is_not_a_whole_frame_of_its_own_gets_no_ack);
    RUN(a_frame_is_delivered_once_and_from_its_last_address);
    RUN(the_application_may_withhold_the_ack);
    RUN(a_frame_is_sent_once_and_acknowledged);
    RUN(a_late_ack_or_another_frames_does_not_count);
    RUN(an_ack_goes_before_a_frame_that_waits);
    RUN(noise_never_leaves_it_deaf);
}
