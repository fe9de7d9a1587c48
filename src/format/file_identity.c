#include "beamplan/format/file_identity.h"

#include "beamplan/base/maths.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/select.h>
#include <sys/stat.h>

static FileIdentity identity_of(const struct stat *status)
{
    if (!S_ISREG(status->st_mode)) {
        return (FileIdentity){0};
    }
    return (FileIdentity){true, status->st_dev, status->st_ino,
                          (int64_t)((uint64_t)status->st_mtim.tv_sec * 1000000000U +
                                    (uint64_t)status->st_mtim.tv_nsec)};
}

FileIdentity file_identity(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? identity_of(&status) : (FileIdentity){0};
}

bool file_same(FileIdentity a, FileIdentity b)
{
    return a.exists && b.exists && a.device == b.device && a.inode == b.inode;
}

/* Without /proc, the usual limit. */
static int highest_descriptor(void)
{
    DIR *folder = opendir("/proc/self/fd");
    if (!folder) {
        return FD_SETSIZE - 1;
    }
    int highest = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        highest = int_max(highest, (int)strtol(entry->d_name, NULL, 10));
    }
    closedir(folder);
    return highest;
}

/* An inherited descriptor, such as a redirected output, has survived an exec: ours would not. */
static bool is_own_writer(int descriptor)
{
    const int flags = fcntl(descriptor, F_GETFD);
    return flags >= 0 && (flags & FD_CLOEXEC) && (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDWR;
}

bool file_is_held(const char *path)
{
    const FileIdentity file = file_identity(path);
    for (int descriptor = file.exists ? highest_descriptor() : -1; descriptor >= 0; descriptor--) {
        struct stat status;
        if (fstat(descriptor, &status) == 0 && file_same(identity_of(&status), file) &&
            is_own_writer(descriptor)) {
            return true;
        }
    }
    return false;
}
