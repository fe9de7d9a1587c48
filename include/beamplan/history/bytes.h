/* Values as bytes that are the same on every machine. Written into a Text. */
#ifndef BEAMPLAN_HISTORY_BYTES_H
#define BEAMPLAN_HISTORY_BYTES_H

#include "beamplan/base/text.h"

#include <stdint.h>

/* What is left to read. Anything out of bounds sets `damaged` and reads as zero, so a reader
 * checks once, at the end. */
typedef struct {
    const unsigned char *at;
    size_t left;
    bool damaged;
} Bytes;

Bytes bytes_of(const Text *text);

/* Seven bits a byte, lowest first; the top bit says that more follow. Not negative. */
void bytes_put_count(Text *out, int count);
int bytes_take_count(Bytes *bytes, int most);

/* IEEE 754 binary64, lowest byte first. Only finite values are taken. */
void bytes_put_real(Text *out, double value);
double bytes_take_real(Bytes *bytes);

/* The same, but NaN is taken too. */
double bytes_take_real_or_none(Bytes *bytes);

/* The same as a real, in binary32. */
void bytes_put_single(Text *out, float value);
float bytes_take_single(Bytes *bytes);

/* A count of bytes, then the bytes. The rest of `buffer` is filled with zeros. */
void bytes_put_string(Text *out, const char *string);
void bytes_take_string(Bytes *bytes, char *buffer, size_t size);

/* 64-bit FNV-1a, with the top bit cleared. */
int64_t bytes_checksum(Bytes bytes);

#endif
