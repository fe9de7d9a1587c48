/* Keys, clicks and pastes, read ahead into a queue so that a frame is drawn only for the last. */
#ifndef BEAMPLAN_UI_TERMINAL_INPUT_H
#define BEAMPLAN_UI_TERMINAL_INPUT_H

#include <stdbool.h>

typedef enum { KEYSTROKE, PASTE, CLICK, WHEEL_UP, WHEEL_DOWN } EventKind;

typedef struct {
    EventKind kind;
    char name[16]; /* as in the table of keys: "x", "Ctrl-C", "Shift-Up" */
    char bytes[8]; /* as the line editor expects them; empty if it has no use for the key */
    char *pasted;  /* whoever takes the event frees it */
    int x;
    int y;
} Event;

enum { MAX_EVENTS = 1024 };

/* Starts zeroed. */
typedef struct {
    Event events[MAX_EVENTS];
    int first;
    int count;
} Input;

/* Teaches ncurses the sequences that terminals send whatever terminfo says. */
void input_define_keys(void);

/* Queues all that has arrived. */
void input_read(Input *input);
bool input_take(Input *input, Event *event);

/* The next event, which stays in the queue; NULL if there is none. */
const Event *input_peek(const Input *input);

/* Where a key is in a list of names with spaces between, which may be NULL; or -1. */
int key_place(const char *keys, const char *name);

/* Removes all but `kept` of the presses of this key at the head of the queue, and says how many. */
int input_take_repeats(Input *input, const char *name, int kept);

/* If this key is waiting, removes it and all that was typed before it. */
bool input_take_through(Input *input, const char *name);

void input_clear(Input *input);

#endif
