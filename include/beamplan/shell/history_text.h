/* Revisions as people read and name them. */
#ifndef BEAMPLAN_SHELL_HISTORY_TEXT_H
#define BEAMPLAN_SHELL_HISTORY_TEXT_H

#include "beamplan/history/catalogue.h"
#include "beamplan/shell/call.h"

/* Such as "2026-12-20T06:47:02Z". */
NumberText time_text_utc(int64_t time_s);

/* Says LEAD, then such as "r14 of russia (2026-12-20 09:47, beam rm 7)", then TAIL. */
void say_revision(Result *result, const char *lead, const Revision *revision, const char *tail);

/* Says what an undo or a redo did. `step` is the one that it names, if there was only one. */
void say_step(Result *result, const char *verb, int steps, const Revision *step,
              const Revision *reached);

/* Says a line for each of `list`, newest first, with the branches drawn at the left. */
void say_tree(Result *result, const Revisions *list, int64_t present);

/* True for "14" and "r14", which therefore cannot be tags. */
bool is_revision_number(const char *word);

/* Appends to `list` the revision that a word names: a number or a tag. */
bool call_revision(const Call *call, History *history, const char *word, Revisions *list);

/* The revision with that tag: the open scenario's own, or else the newest. */
bool find_tag(const Call *call, History *history, const char *name, int64_t *revision);

#endif
