import { Image } from "lucide";
import { fileNameOf } from "../../../../src/core/describe-action.ts";
import { PUBLIC_UPLOADS, UPLOAD_SCHEME } from "../../../../src/core/uploads.ts";
import { actionOf, add } from "../changes/change.ts";
import { imageNear, isImg, pictureOf, replaceImage, replaceWithFile } from "../changes/images.ts";
import { type Selection, select } from "../session/selection.ts";
import { Button, Segments } from "../ui/button.tsx";
import { Field, Section } from "../ui/fields.tsx";
import { UploadButton } from "../ui/upload-button.tsx";

const FITS = [
  ["cover", "Fill the space"],
  ["contain", "Show all of it"],
] as const;

/** For an image, and for whatever lies on one. */
export function ImageSection({ selected: { element, nearby } }: { selected: Selection; version: number }) {
  const image = imageNear(element, nearby);
  if (!image) return null;
  const swap = image === element ? actionOf("wa-set-image") : undefined;
  const written = String(swap?.src ?? (isImg(image) ? (image.getAttribute("src") ?? "") : pictureOf(image)));
  const isUpload = written.startsWith(UPLOAD_SCHEME) || written.includes(PUBLIC_UPLOADS);
  /** Changes are made to the selection, so the image becomes that first. */
  const onImage =
    <Value,>(change: (value: Value) => unknown) =>
    (value: Value) => {
      if (image !== element) select(image, { nearby });
      change(value);
    };

  return (
    <Section
      title={isImg(image) ? "Image" : image === element ? "Background image" : "Image behind it"}
      icon={Image}
      open={image === element || !element.textContent?.trim()}
      main
    >
      <UploadButton
        label="Upload, or drop a file"
        kind="drop-zone"
        onFile={onImage((file: File) => replaceWithFile(image, file))}
      >
        <img src={pictureOf(image)} alt="" />
      </UploadButton>
      <Field
        label="Image address"
        value={isUpload ? "" : written}
        placeholder={isUpload ? `Uploaded: ${fileNameOf(written)}` : undefined}
        onChange={onImage((src: string) => src.trim() && replaceImage(image, src.trim()))}
      />
      {isImg(image) && (
        <Field
          label="Description, for people who cannot see it"
          value={image.alt}
          onChange={onImage((value: string) => add({ module: "wa-set-attr", name: "alt", value }))}
        />
      )}
      {!!swap?.size && (
        <Segments label="Fit">
          {FITS.map(([fit, label]) => (
            <Button key={fit} pressed={(swap.fit ?? "cover") === fit} onClick={() => add({ ...swap, fit })}>
              {label}
            </Button>
          ))}
        </Segments>
      )}
    </Section>
  );
}
