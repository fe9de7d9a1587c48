#include "fuzz/scratch.h"

#include "beamplan/format/text_file.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char folder[PATH_MAX];
static char previous[PATH_MAX];

static void require(bool ok)
{
    if (!ok) {
        perror("scratch folder");
        abort();
    }
}

void scratch_enter(void)
{
    char name[PATH_MAX];
    const char *parent = getenv("TMPDIR");
    snprintf(name, sizeof name, "%s/beamplan-fuzz-XXXXXX", parent ? parent : "/tmp");
    require(getcwd(previous, sizeof previous) && mkdtemp(name) && realpath(name, folder) &&
            chdir(folder) == 0);
}

void scratch_leave(void)
{
    DIR *entries = opendir(folder);
    require(entries != NULL);
    for (const struct dirent *entry; (entry = readdir(entries));) {
        unlinkat(dirfd(entries), entry->d_name, 0);
    }
    closedir(entries);
    require(chdir(previous) == 0 && rmdir(folder) == 0);
}

void scratch_write(const char *name, const void *bytes, size_t size)
{
    FILE *file = fopen(name, "wb");
    require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

/* No command makes a folder or a link, so a name with no slash stays inside. */
static bool is_inside(const char *path, Error *error)
{
    const size_t length = strlen(folder);
    const char *name =
        strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : path;
    return (!strchr(name, '/') && strcmp(name, "..") != 0) ||
           FAIL(error, "the path is outside the scratch folder");
}

__typeof__(text_file_read) __real_text_file_read, __wrap_text_file_read;
__typeof__(text_file_write) __real_text_file_write, __wrap_text_file_write;

bool __wrap_text_file_read(const char *path, const char *encoding, Text *out, Error *error)
{
    return is_inside(path, error) && __real_text_file_read(path, encoding, out, error);
}

bool __wrap_text_file_write(const char *path, const Text *content, Error *error)
{
    return is_inside(path, error) && __real_text_file_write(path, content, error);
}
