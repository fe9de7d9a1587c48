/* The one place where files are read into UTF-8, and where they are written. */
#ifndef BEAMPLAN_FORMAT_TEXT_FILE_H
#define BEAMPLAN_FORMAT_TEXT_FILE_H

#include "beamplan/base/text.h"

enum { MAX_FILE_BYTES = 512 << 20 };

/* How the error ends when a text is not in the encoding that it was taken to be in. */
#define ENCODING_ADVICE "name its code page, such as encoding=cp1252 or encoding=cp1251"

/* Appends a file as UTF-8 with no byte-order mark and with "\n" line ends. UTF-8, UTF-16 and
 * UTF-32 are recognised; anything else needs `encoding`, an iconv name, which may be NULL. */
bool text_file_read(const char *path, const char *encoding, Text *out, Error *error);

/* The same for bytes in memory; `name` is for errors. */
bool text_decode(const char *name, const char *bytes, size_t size, const char *encoding, Text *out,
                 Error *error);

/* True if a text that starts so is in UTF-16 or UTF-32, and cannot be split at its "\n" bytes. */
bool text_is_wide(const char *bytes, size_t size);

/* Replaces a file by renaming a finished copy over it, so a failed write leaves the old one.
 * Fails if `content` ran out of memory. */
bool text_file_write(const char *path, const Text *content, Error *error);

#endif
