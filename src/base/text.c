#include "beamplan/base/text.h"

#include "beamplan/base/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void text_free(Text *text)
{
    free(text->bytes);
    *text = (Text){0};
}

void text_clear(Text *text)
{
    text->length = 0;
    text->failed = false;
    if (text->bytes) {
        text->bytes[0] = '\0';
    }
}

const char *text_string(const Text *text)
{
    return text->bytes ? text->bytes : "";
}

static bool reserve(Text *text, size_t extra)
{
    const size_t needed = text->length + extra + 1;
    if (text->failed) {
        return false;
    }
    if (!text->bytes || needed > text->capacity) {
        const size_t capacity = needed + needed / 2 + 32;
        char *bytes = realloc(text->bytes, capacity);
        if (!bytes) {
            text->failed = true;
            return false;
        }
        text->bytes = bytes;
        text->capacity = capacity;
    }
    return true;
}

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    if (reserve(text, length)) {
        memcpy(text->bytes + text->length, bytes, length);
        text->length += length;
        text->bytes[text->length] = '\0';
    }
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_vformat(Text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0) {
        text->failed = true;
    } else if (reserve(text, (size_t)length)) {
        vsnprintf(text->bytes + text->length, (size_t)length + 1, format, arguments);
        text->length += (size_t)length;
    }
}

void text_format(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, format, arguments);
    va_end(arguments);
}

/* Adds the bytes of `string`, with a backslash before those in `special`. */
static void add_escaped(Text *text, const char *string, const char *special)
{
    while (*string) {
        uint32_t code = 0;
        const int length = utf8_decode(string, &code);
        const char *end = string + (length ? length : 1);
        for (; string < end; string++) {
            if (utf8_is_control(code)) {
                text_format(text, "\\x%02x", (unsigned char)*string);
            } else {
                text_add(text, strchr(special, *string) ? "\\" : "");
                text_add_bytes(text, string, 1);
            }
        }
    }
}

void text_add_visible(Text *text, const char *string)
{
    add_escaped(text, string, "");
}

static bool is_bare_word(const char *string)
{
    for (const char *at = string; *at; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte <= ' ' || byte >= 0x7F || strchr("\"'#;=\\", byte)) {
            return false;
        }
    }
    return *string != '\0';
}

void text_add_word(Text *text, const char *string)
{
    if (is_bare_word(string)) {
        text_add(text, string);
        return;
    }
    text_add(text, "\"");
    add_escaped(text, string, "\"\\");
    text_add(text, "\"");
}

void text_add_wrapped(Text *text, const char *string, int indent, int width)
{
    const size_t room = (size_t)(width > indent ? width - indent : 1);
    while (*string) {
        size_t length = strcspn(string, " \n");
        while (string[length] == ' ') {
            const size_t longer = length + 1 + strcspn(string + length + 1, " \n");
            if (longer > room) {
                break;
            }
            length = longer;
        }
        text_format(text, "%*s%.*s\n", length ? indent : 0, "", (int)length, string);
        string += length + (string[length] != '\0');
    }
}

const char *plural(long count)
{
    return count == 1 ? "" : "s";
}
