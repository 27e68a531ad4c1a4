/* Divides the core model into the event tree's stages. */
#ifndef WALRAS_SMPS_STAGES_H
#define WALRAS_SMPS_STAGES_H

#include "formats/smps/smps_program.h"

failure *smps_split_into_stages(smps *p);

#endif
