import { SOURCE_KINDS } from "../../core/events.ts";

/**
 * The automatic segments, by kind. Their totals are in a table of their own, so that a report which does not
 * ask for them reads no more rows, and no project's trait can be taken for one.
 */
export const SEGMENTS = {
  device: ["desktop", "phone", "tablet"],
  source: SOURCE_KINDS,
  visitor: ["new", "returning"],
} as const;

export type SegmentKind = keyof typeof SEGMENTS;

export const SEGMENT_KINDS = Object.keys(SEGMENTS) as SegmentKind[];

/** A visitor is in one segment of each kind, where that is known. */
export type Segments = Partial<Record<SegmentKind, string>>;

export const hasSegments = ({ device, source, visitor }: Segments) => !!(device || source || visitor);
