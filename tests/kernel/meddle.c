/* Another program on the port, for what busybox cannot do: meddle PORT ACTION */
#include <fcntl.h>
#include <linux/serial.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define MUST(call) if ((call) < 0) return perror(#call), 1

int main(int count, char **words) {
    const char *action = words[count - 1];
    int port, rts = TIOCM_RTS, exclusive;
    struct serial_rs485 mode;
    struct serial_struct info;
    MUST(port = open(words[1], O_RDWR | O_NOCTTY | O_NONBLOCK));

    if (!strcmp(action, "show-rs485")) {
        MUST(ioctl(port, TIOCGRS485, &mode));
        printf("flags %u delays %u %u\n", mode.flags, mode.delay_rts_before_send, mode.delay_rts_after_send);
    } else if (!strcmp(action, "show-exclusive")) {
        MUST(ioctl(port, TIOCGEXCL, &exclusive));
        printf("exclusive %d\n", exclusive);
    } else if (strstr(action, "spd-cust")) {
        MUST(ioctl(port, TIOCGSERIAL, &info));
        printf("spd_cust %d\n", (info.flags & ASYNC_SPD_MASK) == ASYNC_SPD_CUST);
        info.flags ^= ASYNC_SPD_CUST;
        info.custom_divisor = 7;
        MUST(ioctl(port, TIOCSSERIAL, &info));
    } else {
        /* Holds the port, with RTS off, until it is killed. */
        MUST(ioctl(port, TIOCMBIC, &rts));
        if (!strcmp(action, "flock")) MUST(flock(port, LOCK_EX));
        if (!strcmp(action, "exclusive")) MUST(ioctl(port, TIOCEXCL));
        puts("holding");
        fflush(stdout);
        pause();
    }
    return 0;
}
