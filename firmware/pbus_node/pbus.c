#include "pbus.h"

#include <string.h>

/* CVER's second byte: the version of your application. */
#ifndef PBUS_MAIN_VERSION
#define PBUS_MAIN_VERSION 0x10
#endif

enum { CNOOP = 0x58, CLAST = 0x5b, CRES = 0x5c, CSTAT = 0x5d, CVER = 0x5e, CPING = 0x5f, RECHO = 0x6f };
enum { LIBRARY_VERSION = 0x69, LONGEST_GAP_US = 200, BITS_IN_CHARACTER = 10, HEADER_LENGTH = 2 };

void pbus_init(pbus_node *node, uint8_t address, uint32_t baud, pbus_handler handler)
{
    memset(node, 0, sizeof *node);
    node->address = address;
    node->handler = handler;
    /* A UART reports a byte at its end, so from one to the next is a character and the gap. */
    node->longest_step_us = (BITS_IN_CHARACTER * UINT32_C(1000000) + baud / 2) / baud + LONGEST_GAP_US;
}

static void append(pbus_message *message, uint8_t byte)
{
    message->data[message->length++] = byte;
}

static void append_counter(pbus_message *message, uint16_t counter)
{
    append(message, (uint8_t)counter);
    append(message, (uint8_t)(counter >> 8));
}

static void begin_reply(pbus_message *message)
{
    message->code = PBUS_ROK;
    message->length = 0;
}

/* Turns the request into its reply, if it has one. */
static bool execute(pbus_node *node, pbus_message *message)
{
    switch (message->code) {
    case CPING:
        message->code = RECHO;
        return true;
    case CNOOP:
        begin_reply(message);
        return true;
    case CVER:
        begin_reply(message);
        append(message, LIBRARY_VERSION);
        append(message, PBUS_MAIN_VERSION);
        return true;
    case CSTAT:
        begin_reply(message);
        append_counter(message, node->checksum_errors);
        append_counter(message, node->good_packets);
        append_counter(message, node->own_packets);
        return true;
    case CRES:
        node->checksum_errors = node->good_packets = node->own_packets = 0;
        begin_reply(message);
        return true;
    default:
        return node->handler && node->handler(message) && message->length <= PBUS_MAX_DATA;
    }
}

static uint8_t answer(pbus_node *node)
{
    pbus_message *message = &node->message;
    uint8_t end, sum = 0;

    /* Before the first reply there is nothing to repeat, and this is silence. */
    if (message->code == CLAST)
        return node->reply_length;
    if (!execute(node, message))
        return 0;

    /* The master's address is 0, so the first byte is only the length. */
    node->reply[0] = message->length;
    node->reply[1] = message->code;
    memcpy(node->reply + HEADER_LENGTH, message->data, message->length);
    for (end = 0; end < HEADER_LENGTH + message->length; end++)
        sum = (uint8_t)(sum + node->reply[end]);
    node->reply[end] = (uint8_t)-sum;
    node->reply_length = (uint8_t)(end + 1);
    return node->reply_length;
}

static uint8_t end_packet(pbus_node *node)
{
    node->received = 0;
    if (node->sum != 0) {
        node->checksum_errors++;
        /* If the length was what got damaged, the rest of the data could pass for a packet. */
        node->awaits_gap = true;
        return 0;
    }
    node->good_packets++;
    if (node->destination != node->address)
        return 0;
    node->own_packets++;
    return answer(node);
}

uint8_t pbus_receive(pbus_node *node, uint8_t byte, uint32_t now_us)
{
    uint8_t position;

    if ((uint32_t)(now_us - node->last_byte_us) > node->longest_step_us) {
        node->awaits_gap = false;
        node->received = 0;
        node->sum = 0;
    }
    node->last_byte_us = now_us;
    if (node->awaits_gap)
        return 0;

    node->sum = (uint8_t)(node->sum + byte);
    position = node->received++;
    if (position == 0) {
        node->destination = byte >> 4;
        node->message.length = byte & 0x0f;
    } else if (position == 1) {
        node->message.code = byte;
    } else if (position < HEADER_LENGTH + node->message.length) {
        node->message.data[position - HEADER_LENGTH] = byte;
    } else {
        return end_packet(node);
    }
    return 0;
}
