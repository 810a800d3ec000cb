#!/bin/sh
# properties = {properties}

# Outlive the scheduler's warning at a time limit, so that the failure is reported and retried.
trap : TERM USR1 USR2 XCPU
{exec_job}
