#include "beamplan/history/bytes.h"

#include <math.h>
#include <string.h>

enum { MORE = 0x80 };

Bytes bytes_of(const Text *text)
{
    return (Bytes){(const unsigned char *)text_string(text), text->length, text->failed};
}

/* NULL if there are not so many. */
static const unsigned char *take(Bytes *bytes, size_t size)
{
    bytes->damaged |= size > bytes->left;
    if (bytes->damaged) {
        return NULL;
    }
    bytes->at += size;
    bytes->left -= size;
    return bytes->at - size;
}

void bytes_put_count(Text *out, int count)
{
    unsigned char packed[5];
    size_t size = 0;
    unsigned rest = (unsigned)count;
    for (; rest >= MORE; rest >>= 7) {
        packed[size++] = (unsigned char)(rest | MORE);
    }
    packed[size++] = (unsigned char)rest;
    text_add_bytes(out, (const char *)packed, size);
}

int bytes_take_count(Bytes *bytes, int most)
{
    int64_t count = 0;
    const unsigned char *byte;
    for (int shift = 0; shift < 32 && (byte = take(bytes, 1)); shift += 7) {
        count |= (int64_t)(*byte & ~MORE) << shift;
        if (count > most) {
            break;
        }
        if (!(*byte & MORE)) {
            return (int)count;
        }
    }
    bytes->damaged = true;
    return 0;
}

static void put_bits(Text *out, uint64_t bits, size_t size)
{
    unsigned char packed[sizeof bits];
    for (size_t i = 0; i < size; i++) {
        packed[i] = (unsigned char)(bits >> 8 * i);
    }
    text_add_bytes(out, (const char *)packed, size);
}

static uint64_t take_bits(Bytes *bytes, size_t size)
{
    uint64_t bits = 0;
    const unsigned char *packed = take(bytes, size);
    for (size_t i = 0; packed && i < size; i++) {
        bits |= (uint64_t)packed[i] << 8 * i;
    }
    return bits;
}

void bytes_put_real(Text *out, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    put_bits(out, bits, sizeof bits);
}

double bytes_take_real_or_none(Bytes *bytes)
{
    double value;
    const uint64_t bits = take_bits(bytes, sizeof bits);
    memcpy(&value, &bits, sizeof value);
    bytes->damaged |= isinf(value) != 0;
    return bytes->damaged ? 0 : value;
}

double bytes_take_real(Bytes *bytes)
{
    const double value = bytes_take_real_or_none(bytes);
    bytes->damaged |= isnan(value) != 0;
    return bytes->damaged ? 0 : value;
}

void bytes_put_single(Text *out, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    put_bits(out, bits, sizeof bits);
}

float bytes_take_single(Bytes *bytes)
{
    float value;
    const uint32_t bits = (uint32_t)take_bits(bytes, sizeof bits);
    memcpy(&value, &bits, sizeof value);
    bytes->damaged |= !isfinite(value);
    return bytes->damaged ? 0 : value;
}

void bytes_put_string(Text *out, const char *string)
{
    bytes_put_count(out, (int)strlen(string));
    text_add(out, string);
}

void bytes_take_string(Bytes *bytes, char *buffer, size_t size)
{
    const size_t length = (size_t)bytes_take_count(bytes, (int)size - 1);
    const unsigned char *string = take(bytes, length);
    memset(buffer, 0, size);
    if (string) {
        memcpy(buffer, string, length);
    }
}

int64_t bytes_checksum(Bytes bytes)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < bytes.left; i++) {
        hash = (hash ^ bytes.at[i]) * 0x100000001B3U;
    }
    return (int64_t)(hash & INT64_MAX);
}
