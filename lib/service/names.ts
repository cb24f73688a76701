// Names become file names and storage keys, so none may hold a separator or start with a dot.

export const NODE_NAME = /^\w[\w.-]{0,254}$/;
export const NODE_NAME_RULE = "up to 255 letters, digits, '.', '-' and '_'";

export const ENVIRONMENT_NAME = /^\w{1,255}$/;
export const ENVIRONMENT_NAME_RULE = "up to 255 letters, digits and '_'";

/** In lower case, since some file systems would give two jobs one folder of outputs. */
export const JOB_NAME = /^[a-z0-9][a-z0-9_.-]{0,63}$/;
export const JOB_NAME_RULE = "up to 64 lower-case letters, digits, '.', '-' and '_', the first a letter or digit";

export const OUTPUT_NAME = /^\w[\w.-]{0,127}$/;
export const OUTPUT_NAME_RULE = "up to 128 letters, digits, '.', '-' and '_', the first no '.' or '-'";

export const RUN_ID = /^\w[\w.-]{0,254}$/;
