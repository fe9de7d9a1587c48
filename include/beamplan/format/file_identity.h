/* Files as the kernel knows them, whatever name or link leads there. Nothing here opens one. */
#ifndef BEAMPLAN_FORMAT_FILE_IDENTITY_H
#define BEAMPLAN_FORMAT_FILE_IDENTITY_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool exists; /* as a regular file; otherwise the rest is 0 */
    uint64_t device;
    uint64_t inode;
    int64_t modified_ns; /* since 1970 */
} FileIdentity;

FileIdentity file_identity(const char *path);
bool file_same(FileIdentity a, FileIdentity b);

/* True if this process has opened the file for writing, and holds it still: the history and its
 * side files. Closing any other descriptor of such a file would drop the process's locks on it
 * ("How To Corrupt An SQLite Database File", 2.2). */
bool file_is_held(const char *path);

#endif
