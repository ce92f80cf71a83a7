// An AN10250 node for an Arduino Uno or Nano (ATmega328P) and an RS-485 transceiver.
//
// Pins 0 and 1 go to the transceiver's RO and DI, and pin 2 to its DE and /RE. The frames "on" and "off"
// switch the board's LED. A button from pin 3 to ground sends "pressed" to 0x70, and pin 4 is high if that
// got no ACK. `Serial` has no ninth bit, so this sketch works the UART itself.

#include "an10250.h"

const uint8_t ADDRESS = 0x75;
const uint8_t LISTENER = 0x70;
const uint32_t BAUD = 9600;
const uint8_t RECEIVE_PIN = 0;
const uint8_t ENABLE_PIN = 2;
const uint8_t BUTTON_PIN = 3;
const uint8_t NO_ACK_PIN = 4;

// Time for the sender to turn its transmitter off.
const uint32_t TURNAROUND_US = 2000;
// After so long, nobody is still sending or waiting for an ACK.
const uint32_t BUS_FREE_US = 100000;
// Longer than a button bounces.
const uint32_t BUTTON_PERIOD_US = 20000;

an10250_node node;
uint8_t frame[256];
uint32_t lastHeardUs, lastLookUs;
bool wasPressed, hasPressToReport;

bool isText(const uint8_t *data, uint16_t length, const char *text) {
  return length == strlen(text) && memcmp(data, text, length) == 0;
}

// Put your application here. The sender waits 100 ms for the ACK.
bool handleFrame(const uint8_t *data, uint16_t length) {
  if (isText(data, length, "on")) digitalWrite(LED_BUILTIN, HIGH);
  if (isText(data, length, "off")) digitalWrite(LED_BUILTIN, LOW);
  return true;
}

void beginUart() {
  UCSR0A = 0;
  UBRR0 = (F_CPU / 16 + BAUD / 2) / BAUD - 1;
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UCSR0B = _BV(UCSZ02) | _BV(RXEN0) | _BV(TXEN0);
}

an10250_character readCharacter() {
  // Reading the data moves the UART on to the next character, so it comes last.
  const bool isDamaged = UCSR0A & (_BV(FE0) | _BV(DOR0));
  const an10250_character ninthBit = UCSR0B & _BV(RXB80) ? AN10250_NINTH_BIT : 0;
  const an10250_character character = ninthBit | UDR0;
  return isDamaged ? an10250_character(AN10250_DAMAGED) : character;
}

// Returns when the stop bit has left.
void writeCharacter(an10250_character character) {
  bitWrite(UCSR0B, TXB80, character & AN10250_NINTH_BIT);
  // Writing a 1 clears this flag.
  UCSR0A = _BV(TXC0);
  UDR0 = lowByte(character);
  loop_until_bit_is_set(UCSR0A, TXC0);
}

void sendWhatIsDue() {
  an10250_character character;
  if (!an10250_transmit(&node, &character, micros())) return;
  // On some buses a node hears itself.
  bitClear(UCSR0B, RXEN0);
  digitalWrite(ENABLE_PIN, HIGH);
  do {
    writeCharacter(character);
  } while (an10250_transmit(&node, &character, micros()));
  digitalWrite(ENABLE_PIN, LOW);
  bitSet(UCSR0B, RXEN0);
}

void watchButton(uint32_t now) {
  if (now - lastLookUs < BUTTON_PERIOD_US) return;
  lastLookUs = now;
  const bool isPressed = digitalRead(BUTTON_PIN) == LOW;
  if (isPressed && !wasPressed) hasPressToReport = true;
  wasPressed = isPressed;

  static const uint8_t REPORT[] = "pressed";
  digitalWrite(NO_ACK_PIN, an10250_poll(&node, now) == AN10250_UNACKNOWLEDGED);
  if (hasPressToReport && now - lastHeardUs >= BUS_FREE_US) {
    hasPressToReport = !an10250_send(&node, LISTENER, REPORT, sizeof REPORT - 1);
  }
}

void setup() {
  pinMode(ENABLE_PIN, OUTPUT);
  // RO floats while the node sends.
  pinMode(RECEIVE_PIN, INPUT_PULLUP);
  pinMode(BUTTON_PIN, INPUT_PULLUP);
  pinMode(NO_ACK_PIN, OUTPUT);
  pinMode(LED_BUILTIN, OUTPUT);
  an10250_init(&node, ADDRESS, frame, sizeof frame, handleFrame);
  beginUart();
}

// Never wait in this loop: the UART holds only two characters.
void loop() {
  const uint32_t now = micros();
  if (bit_is_set(UCSR0A, RXC0)) {
    lastHeardUs = now;
    an10250_receive(&node, readCharacter(), now);
  } else if (now - lastHeardUs >= TURNAROUND_US) {
    watchButton(now);
    sendWhatIsDue();
  }
}
