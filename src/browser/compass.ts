import { headingOf } from "../common/heading.ts";

export type CompassNews = NonNullable<ReturnType<typeof headingOf>>;

/** Must be called from a touch. Returns the call that stops, or null if the browser or its user refuses. */
export async function watchCompass(listener: (news: CompassNews, atMs: number) => void): Promise<(() => void) | null> {
  const asking = window.DeviceOrientationEvent as
    | { requestPermission?(absolute: boolean): Promise<string> }
    | undefined;
  const answer = await asking?.requestPermission?.(true).catch(() => "denied");
  if (!asking || answer === "denied") return null;
  const name = "ondeviceorientationabsolute" in window ? "deviceorientationabsolute" : "deviceorientation";
  const hear = (event: DeviceOrientationEvent): void => {
    const news = headingOf(event);
    if (news !== null) listener(news, performance.now());
  };
  addEventListener(name, hear);
  return () => removeEventListener(name, hear);
}
