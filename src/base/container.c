/* The files are described in cgroups(7) and proc(5). */
#include "beamplan/base/container.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 2 * PATH_MAX, MOUNT_ROOT_FIELD = 3 };

/* Reads the limit that one group's folder sets. */
typedef double LimitReader(const char *folder);

/* Version 1 has a hierarchy for each controller. Version 2 has one, whose controller is "" here. */
typedef struct {
    const char *controller;
    LimitReader *read;
} Hierarchy;

static FILE *open_in(const char *folder, const char *name)
{
    char path[LINE_SIZE];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* The number at `index` in a file of one line. "max" and -1 both stand for no limit. */
static double read_number(const char *folder, const char *name, int index)
{
    char line[64] = "";
    FILE *file = open_in(folder, name);
    if (!file) {
        return INFINITY;
    }
    char *at = fgets(line, sizeof line, file);
    fclose(file);
    double number = 0;
    for (int i = 0; at && i <= index; i++) {
        number = strtod(at, &at);
    }
    return number > 0 ? number : INFINITY;
}

static double memory_v1(const char *folder)
{
    return read_number(folder, "memory.limit_in_bytes", 0);
}

static double memory_v2(const char *folder)
{
    return read_number(folder, "memory.max", 0);
}

static double share(double quota_us, double period_us)
{
    return isfinite(period_us) ? quota_us / period_us : INFINITY;
}

static double processors_v1(const char *folder)
{
    return share(read_number(folder, "cpu.cfs_quota_us", 0),
                 read_number(folder, "cpu.cfs_period_us", 0));
}

static double processors_v2(const char *folder)
{
    return share(read_number(folder, "cpu.max", 0), read_number(folder, "cpu.max", 1));
}

/* In a list such as "cpu,cpuacct". An empty list holds only "". */
static bool lists(char *list, const char *name)
{
    for (const char *item; list && (item = strsep(&list, ","));) {
        if (strcmp(item, name) == 0) {
            return true;
        }
    }
    return false;
}

/* From a line such as "4:cpu,cpuacct:/user.slice". */
static bool find_group(const char *root, const char *controller, char group[PATH_MAX])
{
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file) {
        return false;
    }
    bool found = false;
    for (char line[LINE_SIZE]; !found && fgets(line, sizeof line, file);) {
        char *rest = line;
        strsep(&rest, ":");
        found = lists(strsep(&rest, ":"), controller) && rest;
        if (found) {
            snprintf(group, PATH_MAX, "%s", strsep(&rest, "\n"));
        }
    }
    fclose(file);
    return found;
}

/* `tail` is the end of a mount's line: its type, its source and its options. */
static bool is_hierarchy(char *tail, const char *controller)
{
    const char *type = strsep(&tail, " ");
    strsep(&tail, " ");
    return *controller ? strcmp(type, "cgroup") == 0 && lists(strsep(&tail, "\n"), controller)
                       : strcmp(type, "cgroup2") == 0;
}

/* A mount shows the groups from `top` down, at `point`. A container's own group is often its top.
 */
static double limit_in_mount(const char *root, const char *point, const char *top,
                             const char *group, LimitReader *read)
{
    const size_t hidden = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, hidden) != 0 || !strchr("/", group[hidden])) {
        return INFINITY;
    }
    char folder[LINE_SIZE];
    if (snprintf(folder, sizeof folder, "%s%s%s", root, point, group + hidden) >= PATH_MAX) {
        return INFINITY;
    }
    char *below = folder + strlen(root) + strlen(point);
    double limit = read(folder);
    for (char *slash; (slash = strrchr(below, '/'));) {
        *slash = '\0';
        limit = fmin(limit, read(folder));
    }
    return limit;
}

static double limit_in(const char *root, Hierarchy hierarchy)
{
    char group[PATH_MAX];
    FILE *mounts =
        find_group(root, hierarchy.controller, group) ? open_in(root, "proc/self/mountinfo") : NULL;
    if (!mounts) {
        return INFINITY;
    }
    double limit = INFINITY;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, mounts);) {
        char *tail = strstr(line, " - ");
        if (!tail || !is_hierarchy(tail + strlen(" - "), hierarchy.controller)) {
            continue;
        }
        char *rest = line;
        for (int field = 0; field < MOUNT_ROOT_FIELD; field++) {
            strsep(&rest, " ");
        }
        const char *top = strsep(&rest, " ");
        const char *point = strsep(&rest, " ");
        if (top && point) {
            limit = fmin(limit, limit_in_mount(root, point, top, group, hierarchy.read));
        }
    }
    fclose(mounts);
    return limit;
}

double container_memory_bytes(const char *root)
{
    return fmin(limit_in(root, (Hierarchy){"memory", memory_v1}),
                limit_in(root, (Hierarchy){"", memory_v2}));
}

double container_processors(const char *root)
{
    return fmin(limit_in(root, (Hierarchy){"cpu", processors_v1}),
                limit_in(root, (Hierarchy){"", processors_v2}));
}
