/* Changes to a scenario as users write them: a new value, or one relative to the present.
 *
 * The text of a change is VALUE, "= VALUE", "+= X", "-= X" or "*= X". What is added may be in the
 * value's own unit, in per cent of it or, for watts, in dB. Whole numbers are rounded to the
 * nearest after a multiplication, but never down to 0. */
#ifndef BEAMPLAN_NETWORK_CHANGE_H
#define BEAMPLAN_NETWORK_CHANGE_H

#include "beamplan/network/scenario.h"

enum { MAX_FACTOR = 1000000 };

typedef enum { CHANGE_SET, CHANGE_ADD, CHANGE_SUBTRACT, CHANGE_MULTIPLY } ChangeKind;

typedef struct {
    ChangeKind kind;
    const char *operand; /* points into the text that was read */
} Change;

Change change_read(const char *text);

/* Where the sign of a change starts within a word such as link.loss+=1, or NULL. */
const char *change_sign_in(const char *word);

bool change_parameter(Scenario *scenario, const Parameter *parameter, Change change, Error *error);

/* What a relative change starts from: the field, or else its default, the standard width, or the
 * carriers that the beam's users or Mbit/s need. NaN if there is nothing of the kind. */
double change_field_value(const Scenario *scenario, int beam, BeamField field);

/* Setting one kind of demand clears the others, and BEAM_OFF acts as change_outage. */
bool change_field(Scenario *scenario, int beam, BeamField field, Change change, Error *error);

/* A number, or a percentage. */
bool change_read_factor(const char *text, double *factor, Error *error);

/* Multiplies the beam's demand, however it is stated. An open beam stays as it is. */
bool change_demand(Beam *beam, double factor, Error *error);

/* Switching off takes the beam's carriers and shelves its pins; switching on brings the pins back.
 */
void change_outage(Scenario *scenario, int beam, bool off);

#endif
