/* The workstation's own state. What a command can change is in the session's View instead. */
#ifndef BEAMPLAN_UI_UI_H
#define BEAMPLAN_UI_UI_H

#include "beamplan/ui/layout.h"
#include "beamplan/ui/map/geography.h"
#include "beamplan/ui/map/heat.h"
#include "beamplan/ui/map/viewport.h"
#include "beamplan/ui/panes/scrollback.h"
#include "beamplan/ui/terminal/input.h"

typedef enum { ASKING_NOTHING, ASKING_VALUE, ASKING_FILTER } Asking;

typedef struct {
    Scrollback scrollback;
    ConsoleSpread spread;
    bool from_start; /* the latest answer shows from its first row, however long it is */
    int rows_back;   /* from the last row */
    int columns_aside;
    Asking asking; /* the editor is lent to a pane */
    Text lead;     /* the start of the command that the line will then complete */
    Text put_by;   /* the console's own line meanwhile */
} Console;

typedef struct {
    bool running;
    bool stopping;
    bool previewing; /* the scene has a network that is not on the screen yet */
    double next_look_ms;
    double next_frame_ms;
    char stage[48];
    double fraction;
    const char *question; /* that the command waits on, or NULL */
} Progress;

typedef struct {
    Mesh mesh;
    long mesh_version;
    Layer layer;
    Stamp layer_stamp;
    char typed[FILTER_SIZE];  /* the selection in the line being typed, which the layer was made for
                               */
    char filter[FILTER_SIZE]; /* and the view's */
    Geography geography;
    Heat heat;
    int followed;  /* the beam last brought into view */
    int goal_beam; /* while this one is selected, Up and Down keep to `goal_km` */
    double goal_km;
} MapState;

typedef struct {
    Plot plot;
    Stamp stamp;
    long plots_seen;
    long result_changes; /* the session's, when the latest plot was returned */
    Chart before_result;
    bool passing; /* the next change brings that one back */
} PlotState;

typedef struct {
    Result log;
    int fetched; /* the most revisions that it was asked for */
    Stamp stamp;
    int cursor;
    int top;
    Scrollback diff;
    int diff_row; /* the cursor that the diff is for */
    int diff_top;
} HistoryState;

typedef struct Ui Ui;

struct Ui {
    Session *session;
    /* For a running command: its progress alone, or the `whole` screen. */
    void (*show_progress)(Ui *ui, bool whole);
    Scene scene;
    Input input;
    Layout layout;
    Layout on_screen; /* that of the last whole frame */
    Pane focus;
    Pane earlier_focus; /* before help or history took the screen */
    Pane earlier_shown;
    long commands; /* counts those that the console has heard */
    Error failure; /* of the latest that failed */

    bool starting; /* the session has no scenario of its own yet */
    bool typed_yet;
    bool quitting; /* by a key, which then also answers yes */
    Console console;
    Progress progress;
    struct {
        int cursor;
        int top;
    } parameters;
    struct {
        int top;
        int lines;
        int carrier_top;
        int first_channel;   /* of the matrices */
        int first_frequency; /* of the spectrum */
    } listing;
    MapState map;
    PlotState plot;
    HistoryState history;
    int help_top;
    struct {
        bool shown;
        int x;
        int y;
    } cursor;
};

/* One key, as its action sees it. */
typedef struct {
    int which; /* among the keys of its binding */
    int count; /* of presses, if the binding merges them; otherwise 1 */
} Press;

typedef void Action(Ui *ui, Press press);

/* The order of a binding's keys. */
typedef enum { WAY_UP, WAY_DOWN, WAY_LEFT, WAY_RIGHT } Way;
typedef enum { MOVE_UP, MOVE_DOWN, MOVE_PAGE_UP, MOVE_PAGE_DOWN, MOVE_FIRST, MOVE_LAST } Move;

/* For a pair of keys, of which the first goes back. */
static inline int press_steps(Press press)
{
    return press.which % 2 ? press.count : -press.count;
}

/* Where the next or the previous of `count` choices is, going round. */
static inline int press_cycle(Press press, int choice, int count)
{
    return (choice + (press.which ? count - 1 : 1)) % count;
}

/* The cursor in a list of `count` after a Move. */
static inline int press_move(Press press, int cursor, int count, int page)
{
    const int stride = press.which >= MOVE_FIRST ? count : press.which >= MOVE_PAGE_UP ? page : 1;
    return int_max(int_min(cursor + press_steps(press) * int_max(stride, 1), count - 1), 0);
}

#endif
