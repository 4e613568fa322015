import { headingOf } from "../common/heading.ts";

export type CompassNews = NonNullable<ReturnType<typeof headingOf>>;

/** Must be called from a touch. Returns the call that stops. Where the browser or its user refuses, nothing is heard. */
export async function watchCompass(listener: (news: CompassNews, atMs: number) => void): Promise<() => void> {
  const asking = window.DeviceOrientationEvent as
    | { requestPermission?(absolute: boolean): Promise<string> }
    | undefined;
  await asking?.requestPermission?.(true).catch(() => {});
  const name = "ondeviceorientationabsolute" in window ? "deviceorientationabsolute" : "deviceorientation";
  const hear = (event: DeviceOrientationEvent): void => {
    const news = headingOf(event);
    if (news !== null) listener(news, performance.now());
  };
  addEventListener(name, hear);
  return () => removeEventListener(name, hear);
}
