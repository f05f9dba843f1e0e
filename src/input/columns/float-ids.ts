/**
 * pandas and R write the id 11 as `11.0` if its column has missing values. Ids of more than 15 digits do not match,
 * because the conversion has also rounded them.
 */
export const FLOAT_ID = /^-?(0|[1-9]\d{0,14})\.0$/;

export const withoutPoint = (id: string): string => id.slice(0, -2);
