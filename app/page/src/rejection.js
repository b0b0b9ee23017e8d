/** The workbench answered, but not with a reply. */
export class Rejection extends Error {}
