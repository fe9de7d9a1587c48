/* The table of keys, which feeds dispatch, the help view, the hints and the function-key bar. */
#ifndef BEAMPLAN_UI_KEYS_H
#define BEAMPLAN_UI_KEYS_H

#include "beamplan/ui/ui.h"

/* What happens to presses that wait behind this one, so that a held key never queues up. */
typedef enum {
    REPEAT_EACH,    /* all run, being cheap, and one frame is drawn */
    REPEAT_MERGED,  /* they become one command */
    REPEAT_DROPPED, /* beyond those that can be done in a blink */
} Repeat;

typedef struct {
    const char *keys;  /* names with spaces between; NULL ends a group */
    const char *twins; /* other keys for the same, in the same order; may be NULL */
    const char *label; /* a word for the bar or the line of hints; NULL keeps it off them */
    Action *act;       /* NULL for a key of readline's, listed for the help alone */
    Repeat repeat;
    const char *help;
} Binding;

typedef struct {
    const char *heading; /* NULL ends the table */
    unsigned panes;      /* a bit for each Pane in which the keys are live */
    bool needs_beams;
    const Binding *bindings;
} KeyGroup;

/* The first group holds the function keys. */
extern const KeyGroup key_groups[];

static inline bool keys_live_in(const KeyGroup *group, Pane pane)
{
    return group->panes >> pane & 1;
}

/* Acts on a key as `pane` would; false if it means nothing there. The console keeps every
 * printable character for its line. */
bool keys_press(Ui *ui, Pane pane, const char *name);

#endif
