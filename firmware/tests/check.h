/* What the tests of the cores share. Traffic is written as in a trace: "75* 01 60*". */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))

#define CHECK_TEXT(got, wanted) check_text(got, wanted, __FILE__, __LINE__)

/* Each test starts from power-up. */
#define RUN(test) (power_up(), test(), printf("%s: %s ... ok\n", __FILE__, #test))

enum { NINTH_BIT = 0x100, LONGEST_TEXT = 1024 };

static inline void check_text(const char *got, const char *wanted, const char *file, int line)
{
    if (strcmp(got, wanted) != 0) {
        fprintf(stderr, "%s:%d: got \"%s\", not \"%s\"\n", file, line, got, wanted);
        exit(1);
    }
}

/* Takes the first character off `text`. Returns -1 at its end. */
static inline int take_character(const char **text)
{
    char *end;
    int character = (int)strtol(*text, &end, 16);

    if (end == *text)
        return -1;
    *text = *end == '*' ? end + 1 : end;
    return *end == '*' ? character | NINTH_BIT : character;
}

static inline void append_character(char *text, unsigned character)
{
    const size_t used = strlen(text);

    CHECK(used + sizeof " 00*" <= LONGEST_TEXT);
    sprintf(text + used, "%s%02x%s", used ? " " : "", character & 0xff, character & NINTH_BIT ? "*" : "");
}

static inline void append_bytes(char *text, const uint8_t *bytes, size_t length)
{
    while (length--)
        append_character(text, *bytes++);
}

/* The same noise in every run and with every C library. */
static inline uint32_t random_below(uint32_t limit)
{
    static uint32_t state = 1;

    state = state * 1664525 + 1013904223;
    return (state >> 8) % limit;
}
