/* The state that commands act on. The workstation and a batch run are two hosts of it. */
#ifndef BEAMPLAN_SHELL_SESSION_H
#define BEAMPLAN_SHELL_SESSION_H

#include "beamplan/format/file_identity.h"
#include "beamplan/geo/doubts.h"
#include "beamplan/history/bookmark.h"
#include "beamplan/model/figures.h"
#include "beamplan/shell/command.h"
#include "beamplan/shell/result.h"
#include "beamplan/shell/view.h"

#include <limits.h>

enum { MAX_SOURCE_DEPTH = 16, IMPORTS_REMEMBERED = 32 };

/* Hears each command's result as soon as there is one. */
typedef void ResultListener(void *context, const Result *result);

/* Puts a question to the user in the middle of a command, and waits. True for yes. */
typedef bool Confirmer(void *context, const char *question);

/* Shows a scenario that is being opened, before the search that plans it. */
typedef void Previewer(void *context, const Scenario *scenario, const char *name);

/* Must not be moved once initialised. */
typedef struct {
    const CommandGroup *commands;
    Scenario scenario;
    Origin origin;
    Scenario saved;    /* as last opened or saved */
    Scenario previous; /* before the last step; no beams after opening */
    bool *recoloured;  /* [beam]: its channels changed in the last step; may be NULL */
    long changes;      /* counts the scenarios there have been, for a host's caches */
    Bookmark bookmark; /* moved through journal.h */
    View view;
    Table last_table; /* the latest that a command returned, for `export table` */
    Plot last_plot;
    long plots; /* counts the plots there have been */
    bool quit;

    /* Set by the host. */
    Job job;
    ResultListener *listener;
    Confirmer *confirm;     /* NULL if there is nobody to ask */
    Previewer *preview;     /* may be NULL */
    void *listener_context; /* for all three */
    bool interactive;       /* a scenario with no carriers is planned when it is opened */
    bool keep_going;        /* a script goes on after an error */

    /* Read through the functions below. */
    Model model;
    Figures figures;
    bool figures_known;
    Doubts doubts;
    bool doubts_known;

    const char *sources[MAX_SOURCE_DEPTH]; /* the scripts now running, outermost first */
    int source_depth;
    FileIdentity imported[IMPORTS_REMEMBERED]; /* the latest first */
} Session;

/* `commands` ends with a NULL heading, and outlives the session. */
void session_init(Session *session, const CommandGroup *commands);
void session_free(Session *session);

/* The model of the session's scenario, built or brought up to date as needed; NULL on failure.
 * A command may change it freely: the next call puts it right. */
Model *session_model(Session *session, Error *error);

/* NULL on failure. */
const Figures *session_figures(Session *session, Error *error);

/* The same. An unplanned network has them too. */
const Doubts *session_doubts(Session *session, Error *error);

bool session_modified(const Session *session);

/* Before `quit`, `open` or `new`: asks, if unsaved work would then be in no file. Fails on a no. */
bool session_may_leave(Session *session, const char *verb, Error *error);

/* Names the scenario after a file; with `on_disk`, `save` writes there. */
Origin origin_of(const char *path, bool on_disk);

/* True if something else has written the file since it was opened or saved. */
bool origin_is_stale(const Origin *origin);

#endif
