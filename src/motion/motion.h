/* What moves the bed: a formula, a file and faults, whose uplifts add up. Every call is collective.
 *
 * The motion is smooth in time except at its breaks, where its speed or the uplift itself may jump. Steps land on the
 * breaks, and a jump of the uplift lifts the surface through Kajiura's filter. */
#ifndef SGN_MOTION_H
#define SGN_MOTION_H

#include "bed/frame.h"
#include "stepping/control.h"

extern const SGNOption SGNMotionOptions[];

/* The settings record a checksum of the motion's content under this name, for a restart to compare. */
#define SGN_MOTION_CHECKSUM "-uplift_checksum"

typedef struct _n_SGNMotion *SGNMotion;

/* Leaves the motion NULL unless the options ask for one. Otherwise the bed moves from now on, and is put where it is
 * just before the run starts. The bed and the frame must outlive the motion; destroy it after an error too. uplift,
 * unless it is NULL, stands for the formula of -sgn_uplift. */
PetscErrorCode SGNMotionCreate(SGNSettings settings, SGNBed bed, const SGNFrame *frame, PetscReal gravity, Vec uplift,
                               SGNMotion *motion);

/* These take a NULL motion too. */
PetscErrorCode SGNMotionDestroy(SGNMotion *motion);
PetscErrorCode SGNMotionView(SGNMotion motion, PetscViewer viewer);

/* Gives the initial state what happens at the very start, and fits the steps to the motion from then on. */
PetscErrorCode SGNMotionStart(SGNMotion motion, SGNStepControl control);

#endif
