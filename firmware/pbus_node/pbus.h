/* A PBUS node, in C99. It allocates nothing and touches no hardware.
 *
 * Give pbus_receive() each byte from the wire. When it returns a length, send that much of `reply`,
 * with no pause, starting within 1 ms. Do not give it the echo of the node's own bytes. */
#ifndef PBUS_H
#define PBUS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PBUS_MAX_DATA = 15,
    PBUS_MAX_PACKET = PBUS_MAX_DATA + 3,
    /* The reply code for "done". */
    PBUS_ROK = 0x60,
    /* The commands of the published example. They are the application's to carry out. */
    PBUS_PORTA = 0x54,
    PBUS_TRISA = 0x55
};

typedef struct {
    uint8_t code;
    uint8_t length;
    uint8_t data[PBUS_MAX_DATA];
} pbus_message;

/* Gets each command that the library does not answer itself. To answer, overwrite `message` with the
 * reply and return true. For a command that you lack, return false: PBUS has no error reply. */
typedef bool (*pbus_handler)(pbus_message *message);

typedef struct {
    /* The packet to send. It is kept for CLAST. */
    uint8_t reply[PBUS_MAX_PACKET];

    /* The rest is private. */
    uint8_t reply_length;
    uint8_t address;
    pbus_handler handler;
    uint32_t longest_step_us;
    uint32_t last_byte_us;
    bool awaits_gap;
    uint8_t received;
    uint8_t sum;
    uint8_t destination;
    pbus_message message;
    uint16_t checksum_errors;
    uint16_t good_packets;
    uint16_t own_packets;
} pbus_node;

/* `address` is 1 to 15. The published speed is 2400 baud. */
void pbus_init(pbus_node *node, uint8_t address, uint32_t baud, pbus_handler handler);

/* `now_us` is when the byte arrived, on a clock that may wrap. Returns the reply's length, or 0. */
uint8_t pbus_receive(pbus_node *node, uint8_t byte, uint32_t now_us);

#ifdef __cplusplus
}
#endif
#endif
