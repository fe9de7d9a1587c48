/* The one place where files are read into UTF-8, and where they are written. */
#ifndef BEAMPLAN_STORE_TEXT_FILE_H
#define BEAMPLAN_STORE_TEXT_FILE_H

#include "beamplan/base/text.h"

enum { MAX_FILE_BYTES = 512 << 20 };

/* Appends a file as UTF-8 with no byte-order mark and with "\n" line ends. UTF-8, UTF-16 and
 * UTF-32 are recognised; anything else needs `encoding`, an iconv name, which may be NULL. */
bool text_file_read(const char *path, const char *encoding, Text *out, Error *error);

/* The same for bytes in memory; `name` is for errors. */
bool text_decode(const char *name, const char *bytes, size_t size, const char *encoding, Text *out,
                 Error *error);

/* Replaces a file by renaming a finished copy over it, so a failed write leaves the old one.
 * Fails if `content` ran out of memory. */
bool text_file_write(const char *path, const Text *content, Error *error);

#endif
