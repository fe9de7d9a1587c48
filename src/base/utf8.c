#include "beamplan/base/utf8.h"

#include <wchar.h>

int utf8_decode(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 1, 0x80, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)text[0];
    const int length = lead < 0x80 ? 1 : lead < 0xC0 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (length == 0 || lead > 0xF4) {
        return 0;
    }
    uint32_t value = length == 1 ? lead : lead & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        const unsigned char next = (unsigned char)text[i];
        if ((next & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (next & 0x3FU);
    }
    if (value < least[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *code = value;
    return length;
}

bool utf8_valid(const char *text)
{
    uint32_t code;
    for (int length; (length = utf8_decode(text, &code)) > 0;) {
        text += length;
    }
    return *text == '\0';
}

void utf8_mend(char *text)
{
    while (*text) {
        uint32_t code;
        const int length = utf8_decode(text, &code);
        if (length == 0) {
            *text++ = '?';
        }
        text += length;
    }
}

bool utf8_is_control(uint32_t code)
{
    const bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || reorders;
}

int utf8_width(const char *text)
{
    int width = 0;
    while (*text) {
        uint32_t code = '?';
        const int length = utf8_decode(text, &code);
        const int columns = wcwidth((wchar_t)code);
        width += columns < 0 ? 1 : columns;
        text += length ? length : 1;
    }
    return width;
}
