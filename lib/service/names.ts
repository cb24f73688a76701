// Names become file names and storage keys, so none may hold a separator or start with a dot.

export const NODE_NAME = /^\w[\w.-]{0,254}$/;
export const NODE_NAME_RULE = "up to 255 letters, digits, '.', '-' and '_'";

export const ENVIRONMENT_NAME = /^\w{1,255}$/;
export const ENVIRONMENT_NAME_RULE = "up to 255 letters, digits and '_'";
