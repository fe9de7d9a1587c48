/* The one place where files are read into UTF-8, and where they are written. */
#ifndef BEAMPLAN_FORMAT_TEXT_FILE_H
#define BEAMPLAN_FORMAT_TEXT_FILE_H

#include "beamplan/base/text.h"

enum { MAX_FILE_BYTES = 512 << 20 };

/* How the error ends when a text is not in the encoding that it was taken to be in. */
#define ENCODING_ADVICE "name its code page, such as encoding=cp1252 or encoding=cp1251"

/* Appends a file as UTF-8 with no byte-order mark and with "\n" line ends. UTF-8, UTF-16 and
 * UTF-32 are recognised; anything else needs `encoding`, an iconv name, which may be NULL. The
 * history that is in use is refused unopened. */
bool text_file_read(const char *path, const char *encoding, Text *out, Error *error);

/* Reads the first bytes of a regular file as they are, and returns how many: 0 if it cannot. */
size_t text_file_peek(const char *path, char *bytes, size_t size);

/* The same for bytes in memory; `name` is for errors. */
bool text_decode(const char *name, const char *bytes, size_t size, const char *encoding, Text *out,
                 Error *error);

/* True if a text that starts so is in UTF-16 or UTF-32, and cannot be split at its "\n" bytes. */
bool text_is_wide(const char *bytes, size_t size);

/* True for the name of a stream that is open already, such as /dev/stdout. A file behind it is
 * appended to, and not replaced. */
bool text_file_is_stream(const char *path);

/* Replaces a file by renaming a finished copy over it, so a failed write leaves the old one.
 * Fails if `content` ran out of memory. */
bool text_file_write(const char *path, const Text *content, Error *error);

#endif
