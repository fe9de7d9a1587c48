/* The terminal's modes and signals: one way in, and one way back out. */
#ifndef BEAMPLAN_UI_TERMINAL_TERMINAL_H
#define BEAMPLAN_UI_TERMINAL_TERMINAL_H

#include "beamplan/base/error.h"

bool terminal_open(bool mouse, Error *error);
void terminal_close(void);

/* Sleeps until there is input or a signal, or only looks if `block` is false. */
void terminal_wait(bool block);

/* Acts on Ctrl-Z and on a new size. True if the whole screen has to be drawn again. */
bool terminal_attend(void);

/* True from the moment that the terminal goes away, or the process is told to end. If the
 * terminal has not been closed a moment later, the process exits. */
bool terminal_ended(void);

/* True once for each SIGINT. Ctrl-C itself is a key, so it keeps its place among the others. */
bool terminal_interrupted(void);

/* Makes the next frame send every cell, for a screen that something else has written on. */
void terminal_forget(void);

#endif
