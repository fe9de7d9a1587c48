/* UTF-8, the encoding of all text inside the program, whatever the locale. */
#ifndef BEAMPLAN_BASE_UTF8_H
#define BEAMPLAN_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The length of the character at `text`, or 0 at the terminator or a malformed sequence. */
int utf8_decode(const char *text, uint32_t *code);
bool utf8_valid(const char *text);

/* Replaces each malformed byte, such as those of a character cut short, by '?'. */
void utf8_mend(char *text);

/* True for characters that a terminal would obey rather than show. */
bool utf8_is_control(uint32_t code);

/* Terminal columns; a character that the locale does not know counts as one. */
int utf8_width(const char *text);

#endif
