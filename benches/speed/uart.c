/* Preloaded, this gives a pty the RTS line and the status register of a UART. Each frame is taken to
 * last FRAME_NS from the moment that RTS rises. How long after that RTS fell goes to the file `late`. */
#define _GNU_SOURCE
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static long long frame_ends, late[100000];
static int releases;

static long long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    int *argument = va_arg(rest, int *);
    va_end(rest);
    switch (request) {
    case TIOCMBIS:
        frame_ends = now() + atoll(getenv("FRAME_NS"));
        return 0;
    case TIOCMBIC:
        if (frame_ends && releases < 100000) late[releases++] = now() - frame_ends;
        frame_ends = 0;
        return 0;
    case TIOCSERGETLSR:
        *argument = now() >= frame_ends;
        return 0;
    default:
        return syscall(SYS_ioctl, fd, request, argument);
    }
}

__attribute__((destructor)) static void report(void) {
    FILE *file = fopen("late", "w");
    for (int index = 0; index < releases; index++) fprintf(file, "%lld\n", late[index]);
    fclose(file);
}
