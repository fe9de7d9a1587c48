#include "beamplan/history/history_path.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool make_folders(char *path, Error *error)
{
    bool ok = true;
    for (char *slash = path; ok && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        ok = access(path, F_OK) == 0 || mkdir(path, S_IRWXU) == 0 || errno == EEXIST ||
             FAIL(error, "the folder %s cannot be made (%s)", path, strerror(errno));
    }
    return ok;
}

bool history_default_path(char path[PATH_MAX], Error *error)
{
    const char *data = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    const bool has_data = data && data[0] == '/';
    const bool has_home = home && home[0];
    const int length = snprintf(path, PATH_MAX, "%s%s/beamplan/history.db",
                                has_data   ? data
                                : has_home ? home
                                           : "~",
                                has_data ? "" : "/.local/share");
    if (!has_data && !has_home) {
        return FAIL(error, "neither XDG_DATA_HOME nor HOME is set; name a file with --db");
    }
    return length < PATH_MAX ? make_folders(path, error) : FAIL(error, "the path is too long");
}
