export interface DownloadLimits {
  /** Seconds for one file, with its redirects. */
  timeout: number;
  /** Megabytes in all, once decompressed. */
  maxSize: number;
  /** Files in all. */
  maxFiles: number;
}

export const DEFAULT_DOWNLOAD_LIMITS: Readonly<DownloadLimits> = { timeout: 30, maxSize: 100, maxFiles: 1000 };
