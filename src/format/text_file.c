#include "beamplan/format/text_file.h"

#include "beamplan/format/file_identity.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* What a file's first bytes say that it is. */
typedef struct {
    const char *bytes;
    size_t size;
    const char *meaning;
} Signature;

#define SIGNATURE(bytes, meaning)                                                                  \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, meaning                                                          \
    }

static const Signature byte_order_marks[] = {
    SIGNATURE("\xFF\xFE\0\0", "UTF-32"), SIGNATURE("\0\0\xFE\xFF", "UTF-32"),
    SIGNATURE("\xFF\xFE", "UTF-16"),     SIGNATURE("\xFE\xFF", "UTF-16"),
    SIGNATURE("\xEF\xBB\xBF", "UTF-8"),  {0},
};

static const Signature binary_kinds[] = {
    SIGNATURE("PK\3\4", "a workbook or a zip archive, not text; save the sheet as CSV"),
    SIGNATURE("\xD0\xCF\x11\xE0\xA1", "a workbook, not text; save the sheet as CSV"),
    SIGNATURE("SQLite format 3\0",
              "a database, not text; a history is opened with --db FILE --resume"),
    SIGNATURE("\x1F\x8B", "compressed; unpack it with gunzip"),
    {0},
};

static const char *signed_as(const Signature *signatures, const char *bytes, size_t size)
{
    while (signatures->bytes &&
           (size < signatures->size || memcmp(bytes, signatures->bytes, signatures->size) != 0)) {
        signatures++;
    }
    return signatures->meaning;
}

/* With no mark, UTF-16 shows in the zero half of each of its first ASCII characters. */
static const char *unmarked_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && !bytes[0] != !bytes[1] && !bytes[0] == !bytes[2] && !bytes[1] == !bytes[3]) {
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return "UTF-8";
}

bool text_is_wide(const char *bytes, size_t size)
{
    const char *marked = signed_as(byte_order_marks, bytes, size);
    return strcmp(marked ? marked : unmarked_encoding(bytes, size), "UTF-8") != 0;
}

static long line_count(const char *bytes, size_t size)
{
    long lines = 1;
    for (size_t i = 0; i < size; i++) {
        lines += bytes[i] == '\r' || (bytes[i] == '\n' && (i == 0 || bytes[i - 1] != '\r'));
    }
    return lines;
}

static bool convert(const char *name, const char *bytes, size_t size, const char *encoding,
                    Text *out, Error *error)
{
    iconv_t converter;
    /* To iconv, "" is the locale's encoding, and "//IGNORE" is leave to drop what it cannot read.
     */
    if (!*encoding || strchr(encoding, '/') ||
        (long)(converter = iconv_open("UTF-8", encoding)) == -1) {
        return FAIL(error, "unknown encoding '%.40s'; 'iconv -l' lists them", encoding);
    }
    char *in = (char *)bytes;
    bool ok = true;
    /* A last call, with no input, gives up a letter that was held back for its accent. */
    for (bool flushed = false; ok && !flushed;) {
        char chunk[8192];
        char *end = chunk;
        size_t room = sizeof chunk;
        flushed = size == 0;
        ok = iconv(converter, flushed ? NULL : &in, &size, &end, &room) != (size_t)-1 ||
             errno == E2BIG;
        text_add_bytes(out, chunk, (size_t)(end - chunk));
    }
    const bool cut = !ok && errno == EINVAL; /* it ends inside a character */
    iconv_close(converter);
    return ok || FAIL_AT(error, name, line_count(text_string(out), out->length),
                         "the text is %snot %s; " ENCODING_ADVICE, cut ? "incomplete, or " : "",
                         encoding);
}

bool text_decode(const char *name, const char *bytes, size_t size, const char *encoding, Text *out,
                 Error *error)
{
    const char *marked = signed_as(byte_order_marks, bytes, size);
    const char *binary = signed_as(binary_kinds, bytes, size);
    if (binary) {
        return FAIL(error, "%s is %s", name, binary);
    }
    encoding = encoding ? encoding : unmarked_encoding(bytes, size);
    Text utf8 = {0};
    bool ok = convert(name, bytes, size, marked ? marked : encoding, &utf8, error);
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

size_t text_file_peek(const char *path, char *bytes, size_t size)
{
    const int descriptor =
        file_identity(path).exists && !file_is_held(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        return 0;
    }
    const ssize_t count = read(descriptor, bytes, size);
    close(descriptor);
    return count > 0 ? (size_t)count : 0;
}

bool text_file_read(const char *path, const char *encoding, Text *out, Error *error)
{
    if (file_is_held(path)) {
        return FAIL(error,
                    "%s is part of the history that is in use, not a file to read; 'scenarios' "
                    "lists the work in it, and 'reopen' returns to that",
                    path);
    }
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return FAIL(error, "cannot open %s: %s", path, strerror(errno));
    }
    Text raw = {0};
    char chunk[8192];
    struct stat status;
    bool fits = fstat(fileno(file), &status) != 0 || status.st_size <= MAX_FILE_BYTES;
    bool binary = false; /* a chunk is enough for text_decode to say so */
    for (size_t size;
         fits && !binary && !raw.failed && (size = fread(chunk, 1, sizeof chunk, file)) > 0;) {
        binary =
            raw.length == 0 && !encoding && !text_is_wide(chunk, size) && memchr(chunk, 0, size);
        fits = raw.length + size <= MAX_FILE_BYTES;
        text_add_bytes(&raw, chunk, fits ? size : 0);
    }
    bool ok = !ferror(file) || FAIL(error, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    ok = ok && (!raw.failed || FAIL_MEMORY(error));
    ok = ok && (fits || FAIL(error, "%s is over the limit of %d MiB", path, MAX_FILE_BYTES >> 20));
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

/* The length of the folder in `path`, with its slash. */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Makes a rename last through a power cut, where the file system allows. */
static void sync_folder(const char *path)
{
    char folder[PATH_MAX + 2];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(path), path);
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

static bool replace(const char *path, const struct stat *old, const Text *content)
{
    char temporary[PATH_MAX + 64];
    int descriptor = -1;
    errno = EEXIST;
    for (int attempt = 0; descriptor < 0 && errno == EEXIST && attempt < 100; attempt++) {
        snprintf(temporary, sizeof temporary, "%.*s.beamplan-%ld-%d.tmp", folder_length(path), path,
                 (long)getpid(), attempt);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (descriptor < 0) {
        return false;
    }
    if (old) {
        fchmod(descriptor, old->st_mode & 0777);
    }
    if (write_and_close(descriptor, content, true) && rename(temporary, path) == 0) {
        sync_folder(path);
        return true;
    }
    const int cause = errno;
    unlink(temporary);
    errno = cause;
    return false;
}

bool text_file_is_stream(const char *path)
{
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0;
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
        ok = errno == ENOENT && replace(path, NULL, content);
    } else if (S_ISREG(old.st_mode) && !text_file_is_stream(path)) {
        /* A link stays a link, and a read-only file stays as it is. */
        ok = access(path, W_OK) == 0 && realpath(path, target) && replace(target, &old, content);
    } else {
        const int descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC); /* a pipe or a device */
        ok = descriptor >= 0 && write_and_close(descriptor, content, false);
    }
    return ok || FAIL(error, "cannot write %s: %s", path, strerror(errno));
}
