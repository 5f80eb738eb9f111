/* Clocks that can be read without the GIL. */
#ifndef MEMETSP_CLOCK_H
#define MEMETSP_CLOCK_H

#ifdef _WIN32
#include <windows.h>

static double wall_seconds(void) {
    LARGE_INTEGER count, frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    return (double)count.QuadPart / (double)frequency.QuadPart;
}

static double thread_seconds(void) {
    FILETIME created, ended, kernel, user;
    GetThreadTimes(GetCurrentThread(), &created, &ended, &kernel, &user);
    return 1e-7 * (4294967296.0 * ((double)kernel.dwHighDateTime + user.dwHighDateTime)
                   + kernel.dwLowDateTime + user.dwLowDateTime);
}
#else
#include <time.h>

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double wall_seconds(void) { return seconds_on(CLOCK_MONOTONIC); }
static double thread_seconds(void) { return seconds_on(CLOCK_THREAD_CPUTIME_ID); }
#endif

#endif
