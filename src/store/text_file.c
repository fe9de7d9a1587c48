#include "beamplan/store/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *marked_encoding(const unsigned char *bytes, size_t size)
{
    if (size >= 4 &&
        (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)) {
        return "UTF-32";
    }
    if (size >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0)) {
        return "UTF-16";
    }
    if (size >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
        return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
    return size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? "UTF-8" : NULL;
}

static long line_count(const char *bytes, size_t size)
{
    long lines = 1;
    for (size_t i = 0; i < size; i++) {
        lines += bytes[i] == '\n';
    }
    return lines;
}

static bool convert(const char *name, const char *bytes, size_t size, const char *encoding,
                    Text *out, Error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((long)converter == -1) {
        return FAIL(error, "unknown encoding '%.40s'; 'iconv -l' lists them", encoding);
    }
    char *in = (char *)bytes;
    bool ok = true;
    while (ok && size > 0) {
        char chunk[8192];
        char *end = chunk;
        size_t room = sizeof chunk;
        ok = iconv(converter, &in, &size, &end, &room) != (size_t)-1 || errno == E2BIG;
        text_add_bytes(out, chunk, (size_t)(end - chunk));
    }
    iconv_close(converter);
    return ok ||
           FAIL_AT(
               error, name, line_count(text_string(out), out->length),
               "the text is not %s; name its code page, such as encoding=cp1252 or encoding=cp1251",
               encoding);
}

bool text_decode(const char *name, const char *bytes, size_t size, const char *encoding, Text *out,
                 Error *error)
{
    const char *marked = marked_encoding((const unsigned char *)bytes, size);
    Text utf8 = {0};
    bool ok = convert(name, bytes, size,
                      marked     ? marked
                      : encoding ? encoding
                                 : "UTF-8",
                      &utf8, error);
    const char *at = text_string(&utf8);
    if (ok && strlen(at) < utf8.length) {
        ok = FAIL_AT(error, name, line_count(at, strlen(at)),
                     "there is a zero byte, so this is not a text file");
    }
    for (at += strncmp(at, "\uFEFF", 3) == 0 ? 3 : 0; ok && *at;) {
        const size_t length = strcspn(at, "\r");
        text_add_bytes(out, at, length);
        at += length;
        if (*at && *++at != '\n') {
            text_add(out, "\n");
        }
    }
    ok = ok && (!(utf8.failed || out->failed) || FAIL_MEMORY(error));
    text_free(&utf8);
    return ok;
}

bool text_file_read(const char *path, const char *encoding, Text *out, Error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return FAIL(error, "cannot open %s: %s", path, strerror(errno));
    }
    Text raw = {0};
    char chunk[8192];
    for (size_t size; raw.length <= MAX_FILE_BYTES && !raw.failed &&
                      (size = fread(chunk, 1, sizeof chunk, file)) > 0;) {
        text_add_bytes(&raw, chunk, size);
    }
    bool ok = !ferror(file) || FAIL(error, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    ok = ok && (!raw.failed || FAIL_MEMORY(error));
    ok = ok && (raw.length <= MAX_FILE_BYTES ||
                FAIL(error, "%s is over the limit of %d MiB", path, MAX_FILE_BYTES >> 20));
    ok = ok && text_decode(path, text_string(&raw), raw.length, encoding, out, error);
    text_free(&raw);
    return ok;
}

/* Closes `descriptor`, and leaves the cause of a failure in errno. */
static bool write_and_close(int descriptor, const Text *content, bool durable)
{
    bool ok = true;
    for (size_t done = 0; ok && done < content->length;) {
        const ssize_t written = write(descriptor, content->bytes + done, content->length - done);
        ok = written > 0 || errno == EINTR;
        done += written > 0 ? (size_t)written : 0;
    }
    ok = ok && (!durable || fsync(descriptor) == 0);
    const int cause = errno;
    const bool closed = close(descriptor) == 0;
    errno = ok ? errno : cause;
    return ok && closed;
}

static bool replace(const char *path, const struct stat *old, const Text *content)
{
    char temporary[PATH_MAX + 32];
    int descriptor = -1;
    errno = EEXIST;
    for (int attempt = 0; descriptor < 0 && errno == EEXIST && attempt < 100; attempt++) {
        snprintf(temporary, sizeof temporary, "%s.%ld-%d.tmp", path, (long)getpid(), attempt);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (descriptor < 0) {
        return false;
    }
    if (old) {
        fchmod(descriptor, old->st_mode & 0777);
    }
    if (write_and_close(descriptor, content, true) && rename(temporary, path) == 0) {
        return true;
    }
    const int cause = errno;
    unlink(temporary);
    errno = cause;
    return false;
}

bool text_file_write(const char *path, const Text *content, Error *error)
{
    struct stat old;
    char target[PATH_MAX];
    bool ok;
    if (content->failed) {
        return FAIL_MEMORY(error);
    }
    if (stat(path, &old) != 0) {
        ok = replace(path, NULL, content);
    } else if (S_ISREG(old.st_mode)) {
        /* A link stays a link, and a read-only file stays as it is. */
        ok = access(path, W_OK) == 0 && realpath(path, target) && replace(target, &old, content);
    } else {
        const int descriptor = open(path, O_WRONLY | O_CLOEXEC); /* a pipe or a device */
        ok = descriptor >= 0 && write_and_close(descriptor, content, false);
    }
    return ok || FAIL(error, "cannot write %s: %s", path, strerror(errno));
}
