/* A remote unit of the ISR Remote Bus, in C99. It allocates nothing and touches no hardware.
 *
 * Give isr_receive() each byte from the wire, those of other units too. When it returns a length, send
 * that much of `reply`, starting within 1 ms. Do not give it the echo of the unit's own bytes. */
#ifndef ISR_H
#define ISR_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { ISR_PACKET = 4 };

typedef enum {
    /* Put the next packet in `data` and return true. Return false for "not ready". */
    ISR_READ,
    /* Return whether there is room for a packet. Change nothing: the packet may never come. */
    ISR_CAN_WRITE,
    /* Take the packet in `data`, within 10 ms. It is checked, and no repeat. The result is ignored. */
    ISR_WRITE
} isr_event;

typedef bool (*isr_handler)(isr_event event, uint8_t data[ISR_PACKET]);

typedef struct {
    /* The bytes to send: at most U', a packet, CS and CRC. */
    uint8_t reply[1 + ISR_PACKET + 2];

    /* The rest is private. */
    uint8_t address;
    isr_handler handler;
    uint32_t latest_answer_us;
    uint32_t call_us;
    uint8_t call;
    uint8_t state;
    uint8_t count;
    /* What the CRC is XORed with: 00 in the normal phase, and FF in the inverted one. */
    uint8_t phase;
    uint8_t checksum;
    uint8_t crc;
    uint8_t incoming[ISR_PACKET + 2];
} isr_unit;

/* `address` is 1 to 127. The published speed is 38400 baud. */
void isr_init(isr_unit *unit, uint8_t address, uint32_t baud, isr_handler handler);

/* `now_us` is when the byte arrived, on a clock that may wrap. Returns the reply's length, or 0. */
uint8_t isr_receive(isr_unit *unit, uint8_t byte, uint32_t now_us);

#ifdef __cplusplus
}
#endif
#endif
