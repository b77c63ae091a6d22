/* global importScripts, location */
// Runs the script that the page names after the '#'. The server's policy for this file allows only the page's blobs.
importScripts(location.hash.slice(1));
