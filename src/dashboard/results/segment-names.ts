import type { SEGMENTS, SegmentKind } from "../../results/store/segments.ts";

type Names = {
  [Kind in SegmentKind]: { label: string; segments: Record<(typeof SEGMENTS)[Kind][number], string> };
};

/** The automatic segments, as the dashboard calls them. Its type keeps this in step with the server's list. */
export const SEGMENT_NAMES: Record<SegmentKind, { label: string; segments: Record<string, string> }> = {
  device: { label: "Device", segments: { desktop: "Desktop", phone: "Phone", tablet: "Tablet" } },
  source: {
    label: "Source",
    segments: {
      direct: "Direct",
      search: "Search",
      social: "Social",
      campaign: "Campaign",
      referral: "Referral",
    },
  },
  visitor: { label: "New or returning", segments: { new: "New", returning: "Returning" } },
} satisfies Names;

export const SEGMENT_KINDS = Object.keys(SEGMENT_NAMES) as SegmentKind[];
