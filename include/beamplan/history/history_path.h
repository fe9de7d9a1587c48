/* Where the history lives when no file is named. */
#ifndef BEAMPLAN_HISTORY_HISTORY_PATH_H
#define BEAMPLAN_HISTORY_HISTORY_PATH_H

#include "beamplan/base/error.h"

#include <limits.h>

/* By the XDG Base Directory Specification. Makes the missing folders, private to the user. On
 * failure `path` still says what was tried. */
bool history_default_path(char path[PATH_MAX], Error *error);

#endif
